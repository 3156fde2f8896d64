package org.manyfold.crossing;

import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import org.manyfold.model.Scheme;
import org.manyfold.simd.Value;

/** Hermite's cubic over one step, whose length is 1: the values and the slopes at both ends. */
public record HermiteCubic(Value start, Value end, Value firstSlope, Value lastSlope) {
  private Value rise() {
    return end.minus(start);
  }

  private Value early() {
    return firstSlope.minus(rise());
  }

  private Value late() {
    return rise().minus(lastSlope).minus(early());
  }

  public Value at(Value share) {
    return late().fma(share, early()).fma(share.constant(1).minus(share), rise()).fma(share, start);
  }

  private Value slopeAt(Value share) {
    return late().times(-3).fma(share, late().minus(early()).times(2)).fma(share, firstSlope);
  }

  /** It stays within the tangents, so a step that does not resolve a decay invents no turn. */
  public Value extreme(boolean upper) {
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
  public Value root() {
    Value zero = start.constant(0);
    // In units of the distance to go, so that no square leaves the range of doubles.
    Value bend = lastSlope.minus(firstSlope).times(0.5).over(start);
    Value slope = rise().over(start).minus(bend);
    Value guess =
        zero.constant(2).over(slope.fma(slope, bend.times(-4)).max(zero).sqrt().minus(slope));
    Value correction = at(guess).over(slopeAt(guess));
    return start.ifZero(zero, correction.abs().ifLess(0.05, guess.minus(correction), guess));
  }

  /** As {@link #extreme}, of a function that is not negative and whose square is smooth. */
  public Value extremeOfRoot(boolean upper) {
    Value zero = start.constant(0);
    return squareLess(zero).extreme(upper).max(zero).sqrt().times(start.max(end));
  }

  /** Where such a function first meets a level. */
  public Value crossingOfRoot(Value level) {
    return squareLess(level).root();
  }

  /** The square less that of a level, in units of the larger end, so that it stays in range. */
  private HermiteCubic squareLess(Value level) {
    Value unit = start.max(end);
    UnaryOperator<Value> height =
        value -> value.minus(level).over(unit).times(value.plus(level).over(unit));
    BinaryOperator<Value> slope = (value, own) -> value.over(unit).times(own.over(unit)).times(2);
    return new HermiteCubic(
        height.apply(start),
        height.apply(end),
        slope.apply(start, firstSlope),
        slope.apply(end, lastSlope));
  }

  /**
   * Fast decay magnifies the least error of a state in its slope. So under a stiff scheme, slopes
   * that do not fit the ends give way to a line. At a fixed step errors alternate in sign, and fit
   * all too well.
   */
  public static HermiteCubic through(
      Scheme scheme, Value start, Value end, Value first, Value last) {
    if (!scheme.isStiff()) {
      return new HermiteCubic(start, end, first, last);
    }
    Value rise = end.minus(start);
    Value misfit = rise.fma(-2, first.plus(last)).abs();
    Value allowed = rise.abs().plus(first.minus(last).abs()).times(0.1);
    UnaryOperator<Value> trusted =
        slope -> scheme.isAdaptive() ? misfit.ifAtMost(allowed, slope, rise) : rise;
    return new HermiteCubic(start, end, trusted.apply(first), trusted.apply(last));
  }
}
