package org.manyfold.solver;

import java.util.List;
import java.util.stream.Stream;
import org.manyfold.lower.Bindings;
import org.manyfold.lower.CodegenContext;
import org.manyfold.lower.ElementEmitter;
import org.manyfold.model.Variable;
import org.manyfold.simd.Routine;
import org.manyfold.simd.Value;

/** The hooks of a model, in the order in which they act. */
final class StepHooks implements StepHook {
  private final List<StepHook> hooks;

  StepHooks(StepperFactory factory) {
    CodegenContext context = factory.context();
    hooks =
        Stream.<StepHook>concat(
                Stream.of(
                    new TangentDamping(context),
                    new BoundsHook(context),
                    factory.tracer(),
                    factory.renormalisation()),
                factory.pieces().stream().map(history -> new HistoryHook(context, history)))
            .toList();
  }

  @Override
  public void atSlope(ElementEmitter at, Variable variable, Value slope, boolean first) {
    hooks.forEach(hook -> hook.atSlope(at, variable, slope, first));
  }

  @Override
  public void beforeStep(ElementEmitter at, Variable variable) {
    hooks.forEach(hook -> hook.beforeStep(at, variable));
  }

  @Override
  public Value atStage(ElementEmitter at, Variable variable, Value before, Value proposed) {
    Value value = proposed;
    for (StepHook hook : hooks) {
      value = hook.atStage(at, variable, before, value);
    }
    return value;
  }

  @Override
  public Value atEnd(ElementEmitter at, Variable variable, Value before, Value proposed) {
    Value value = proposed;
    for (StepHook hook : hooks) {
      value = hook.atEnd(at, variable, before, value);
    }
    return value;
  }

  @Override
  public void addAfterStep(Routine step, StateVector reached, Bindings atEnd) {
    hooks.forEach(hook -> hook.addAfterStep(step, reached, atEnd));
  }
}
