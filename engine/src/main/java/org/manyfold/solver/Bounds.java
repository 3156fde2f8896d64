package org.manyfold.solver;

import org.jspecify.annotations.Nullable;
import org.manyfold.lower.ElementEmitter;
import org.manyfold.model.Bound;
import org.manyfold.model.Variable;
import org.manyfold.simd.Elementary;
import org.manyfold.simd.Value;

/**
 * Keeps a state in its range. A value that is not finite stays so, and ends its run as diverged.
 */
final class Bounds {
  private Bounds() {}

  /**
   * The value after the bound.
   *
   * @param before the state at the start of the step; null for an initial value
   */
  static Value apply(ElementEmitter at, Variable variable, @Nullable Value before, Value value) {
    Bound bound = variable.bound();
    if (bound == null) {
      return value;
    }
    Value min = at.value(bound.min());
    Value max = at.value(bound.max());
    if (bound.rule() == Bound.Rule.REFLECT) {
      return reflect(bound, value, min, max);
    }
    Value kept = bound.hasMin() ? value.ifLess(min, min, value) : value;
    kept = bound.hasMax() ? max.ifLess(kept, max, kept) : kept;
    kept = value.fma(0, kept);
    if (bound.rule() == Bound.Rule.ABSORB && before != null) {
      kept = bound.hasMin() ? before.ifAtMost(min, min, kept) : kept;
      kept = bound.hasMax() ? max.ifAtMost(before, max, kept) : kept;
    }
    return kept;
  }

  private static Value reflect(Bound bound, Value value, Value min, Value max) {
    if (!bound.hasMin() || !bound.hasMax()) {
      Value wall = bound.hasMin() ? min : max;
      Value image = wall.fma(2, value.negate());
      return bound.hasMin() ? value.ifLess(wall, image, value) : wall.ifLess(value, image, value);
    }
    // Folds any number of times, as one step can cross a narrow range more than once.
    Value width = max.minus(min);
    Value period = width.times(2);
    Value distance = value.minus(min);
    Value phase = distance.minus(period.times(Elementary.floor(distance.over(period))));
    Value folded = max.minus(phase.minus(width).abs()).max(min);
    return value.ifLess(min, folded, max.ifLess(value, folded, value));
  }
}
