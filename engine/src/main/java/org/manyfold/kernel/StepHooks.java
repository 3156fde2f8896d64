package org.manyfold.kernel;

import java.util.List;
import org.manyfold.lanes.Routine;
import org.manyfold.lanes.Value;
import org.manyfold.lower.Build;
import org.manyfold.lower.Inputs;
import org.manyfold.lower.Site;
import org.manyfold.model.Variable;

/** The hooks of a model, in the order in which they act. */
final class StepHooks implements StepHook {
  private final List<StepHook> hooks;

  StepHooks(Build build, Tracer tracer, Renormalisation renormalisation) {
    hooks = List.of(new TangentDamping(build), new Walls(build), tracer, renormalisation);
  }

  @Override
  public void beforeStep(Site site, Variable variable) {
    hooks.forEach(hook -> hook.beforeStep(site, variable));
  }

  @Override
  public Value atStage(Site site, Variable variable, Value before, Value proposed) {
    Value value = proposed;
    for (StepHook hook : hooks) {
      value = hook.atStage(site, variable, before, value);
    }
    return value;
  }

  @Override
  public Value atEnd(Site site, Variable variable, Value before, Value proposed) {
    Value value = proposed;
    for (StepHook hook : hooks) {
      value = hook.atEnd(site, variable, before, value);
    }
    return value;
  }

  @Override
  public void addAfterStep(Routine step, States reached, Inputs atEnd) {
    hooks.forEach(hook -> hook.addAfterStep(step, reached, atEnd));
  }
}
