package org.manyfold.simd;

/** Angles from exactly specified instructions. */
public final class InverseTrigonometry {
  private static final double TAN_EIGHTH_PI = Math.sqrt(2) - 1;

  /** (atan(t) / t - 1) / t^2 in powers of t^2, for |t| up to tan(pi/8). */
  private static final double[] ATAN = {
    -0.3333333333333333,
    0.19999999999995505,
    -0.1428571428466294,
    0.1111111101496664,
    -0.09090904566354399,
    0.07692182917461161,
    -0.06664507597561675,
    0.05858115476299884,
    -0.050852748016420944,
    0.03922660551087136,
    -0.01917070039374299
  };

  private InverseTrigonometry() {}

  public static Value asin(Value x) {
    return atan2(x, cathetus(x));
  }

  public static Value acos(Value x) {
    return atan2(cathetus(x), x);
  }

  private static Value cathetus(Value x) {
    return x.negate().fma(x, x.constant(1)).sqrt();
  }

  public static Value atan(Value x) {
    return atan2(x, x.constant(1));
  }

  /** Folds the plane into one octant. Both zeros count as positive. */
  public static Value atan2(Value y, Value x) {
    Value larger = y.abs().max(x.abs());
    Value angle = ofRatio(larger.ifZero(larger, y.abs().min(x.abs()).over(larger)));
    angle = x.abs().ifLess(y.abs(), x.constant(Math.PI / 2).minus(angle), angle);
    angle = x.ifLess(0, x.constant(Math.PI).minus(angle), angle);
    return y.ifLess(0, angle.negate(), angle);
  }

  /** From 0 to 1. */
  private static Value ofRatio(Value ratio) {
    Value t = ratio.ifLess(TAN_EIGHTH_PI, ratio, ratio.plus(-1).over(ratio.plus(1)));
    Value z = t.times(t);
    Value near = Elementary.polynomial(z, ATAN).fma(z.times(t), t);
    return ratio.ifLess(TAN_EIGHTH_PI, near, near.plus(Math.PI / 4));
  }
}
