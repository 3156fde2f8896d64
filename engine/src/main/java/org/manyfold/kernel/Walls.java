package org.manyfold.kernel;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import org.manyfold.expr.Algebra;
import org.manyfold.lanes.Value;
import org.manyfold.lower.Build;
import org.manyfold.lower.Field;
import org.manyfold.lower.Site;
import org.manyfold.model.Bound;
import org.manyfold.model.Bridge;
import org.manyfold.model.Model;
import org.manyfold.model.Scheme;
import org.manyfold.model.Variable;
import org.manyfold.random.Variates;

/**
 * Bounds that see the whole path of a noisy step. A state is absorbed if its bridge touches the
 * wall, and pushed back by as much as the bridge passes it (Lépingle 1995, Math. Comput. Simul. 38,
 * 119).
 */
final class Walls {
  /** A step may touch both walls of a range narrower than this many of its deviations. */
  private static final double NARROW = 5;

  private record Shaken(Bridge bridge, Field variance) {}

  private final Map<String, Shaken> shaken = new HashMap<>();

  Walls(Build build) {
    Model model = build.model();
    if (model.numerics().isBefore03()
        || model.scheme() == Scheme.MAP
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
  void begin(Site site, Variable variable) {
    Shaken own = shaken.get(variable.name());
    if (own != null) {
      site.store(own.variance(), site.value(own.bridge().variance()));
    }
  }

  /** The state at the end of a step, from where it would be without bounds. */
  Value end(Site site, Variable variable, Value before, Value free) {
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
