package org.manyfold.kernel;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import org.manyfold.expr.Algebra;
import org.manyfold.lanes.Routine;
import org.manyfold.lanes.Value;
import org.manyfold.lower.Build;
import org.manyfold.lower.Field;
import org.manyfold.lower.Inputs;
import org.manyfold.lower.Site;
import org.manyfold.lower.Stage;
import org.manyfold.model.Bound;
import org.manyfold.model.Bridge;
import org.manyfold.model.Model;
import org.manyfold.model.Revision;
import org.manyfold.model.Variable;
import org.manyfold.random.Variates;

/**
 * Bounds that see the whole path of a noisy step. A state is absorbed if its bridge touches the
 * wall, and pushed back by as much as the bridge passes it (Lépingle 1995, Math. Comput. Simul. 38,
 * 119).
 */
final class Walls implements StepHook {
  /** A step may touch both walls of a range narrower than this many of its deviations. */
  private static final double NARROW = 5;

  private record Shaken(Bridge bridge, Field variance) {}

  private final Map<String, Shaken> shaken = new HashMap<>();

  private final Build build;

  Walls(Build build) {
    this.build = build;
    Model model = build.model();
    if (!model.has(Revision.CONTINUOUS_MONITORING)
        || model.isMap()
        || model.noiseRule().substeps() > 1) {
      return;
    }
    for (Variable variable : model.variables()) {
      Bound bound = variable.bound();
      if (bound != null && bound.rule() != Bound.Rule.CLIP && variable.diffusivity().is(0)) {
        Bridge bridge = new Bridge(model, variable.reference());
        if (!bridge.variance().is(0)) {
          shaken.put(variable.name(), new Shaken(bridge, build.field(variable.domain())));
        }
      }
    }
  }

  /** Notes the strength of the noise at the start of a step. */
  @Override
  public void beforeStep(Site site, Variable variable) {
    Shaken own = shaken.get(variable.name());
    if (own != null) {
      site.store(own.variance(), site.value(own.bridge().variance()));
    }
  }

  @Override
  public Value atStage(Site site, Variable variable, Value before, Value free) {
    return Bounds.apply(site, variable, before, free);
  }

  /** Implicit diffusion may have taken a state out of its range again. */
  @Override
  public void addAfterStep(Routine step, States reached, Inputs atEnd) {
    Stage stage = new Stage(build, step, Inputs.NONE);
    for (Variable variable : build.model().variables()) {
      if (variable.bound() != null && !variable.diffusivity().is(0)) {
        Field field = reached.of(variable);
        stage.each(
            variable.domain(),
            site -> site.store(field, Bounds.apply(site, variable, null, site.load(field))));
      }
    }
    stage.flush();
  }

  @Override
  public Value atEnd(Site site, Variable variable, Value before, Value free) {
    Value plain = Bounds.apply(site, variable, before, free);
    Shaken own = shaken.get(variable.name());
    if (own == null) {
      return plain;
    }
    Bound bound = requireNonNull(variable.bound());
    Value zero = site.constant(0);
    Value variance = site.pass().latest(site.address(own.variance()));
    Value pushed = free;
    Value stuck = plain;
    for (boolean upper : new boolean[] {false, true}) {
      if (upper ? bound.hasMax() : bound.hasMin()) {
        Value wall = site.value(upper ? bound.max() : bound.min());
        Value passed =
            (upper ? before.max(free).minus(wall) : wall.minus(before.min(free)))
                .plus(
                    Variates.overshoot(
                        free.minus(before), variance, site.value(own.bridge().variate(upper))));
        pushed = passed.max(zero).fma(upper ? -1 : 1, pushed);
        stuck = plain.ifEqual(free, zero.ifAtMost(passed, wall, stuck), plain);
      }
    }
    if (bound.rule() == Bound.Rule.ABSORB) {
      return free.fma(0, stuck);
    }
    Value width = site.value(Algebra.subtract(bound.max(), bound.min()));
    return width
        .times(width)
        .ifLess(
            variance.times(NARROW * NARROW), plain, Bounds.apply(site, variable, before, pushed));
  }
}
