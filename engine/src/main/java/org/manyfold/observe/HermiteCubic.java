package org.manyfold.observe;

import org.manyfold.simd.Value;

/** Hermite's cubic over one step, whose length is 1: the values and the slopes at both ends. */
record HermiteCubic(Value start, Value end, Value firstSlope, Value lastSlope) {
  private Value rise() {
    return end.minus(start);
  }

  private Value early() {
    return firstSlope.minus(rise());
  }

  private Value late() {
    return rise().minus(lastSlope).minus(early());
  }

  Value at(Value share) {
    return late().fma(share, early()).fma(share.constant(1).minus(share), rise()).fma(share, start);
  }

  private Value slopeAt(Value share) {
    return late().times(-3).fma(share, late().minus(early()).times(2)).fma(share, firstSlope);
  }

  /** It stays within the tangents, so a step that does not resolve a decay invents no turn. */
  Value extreme(boolean upper) {
    Value turn =
        at(
            firstSlope
                .over(firstSlope.minus(lastSlope))
                .max(start.constant(0))
                .min(start.constant(1)));
    return StepInterpolant.pick(
        !upper, turn, StepInterpolant.pick(!upper, start.plus(firstSlope), end.minus(lastSlope)));
  }

  /**
   * The first zero: that of the nearest parabola, improved by a step of Newton's if that is small.
   */
  Value root() {
    Value zero = start.constant(0);
    // In units of the distance to go, so that no square leaves the range of doubles.
    Value bend = lastSlope.minus(firstSlope).times(0.5).over(start);
    Value slope = rise().over(start).minus(bend);
    Value guess =
        zero.constant(2).over(slope.fma(slope, bend.times(-4)).max(zero).sqrt().minus(slope));
    Value correction = at(guess).over(slopeAt(guess));
    return start.ifZero(zero, correction.abs().ifLess(0.05, guess.minus(correction), guess));
  }
}
