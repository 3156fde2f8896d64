package org.manyfold.simd;

/** Sines, cosines and tangents from exactly specified instructions. */
public final class Trigonometry {
  private static final double[] HALF_PI = {
    1.5707963267948966, 6.123233995736766e-17, -1.4973849048591698e-33
  };

  /** Beyond this the reduction loses accuracy, and the result is NaN rather than wrong. */
  private static final double LARGEST_ANGLE = 1e12;

  /** (sin(r) / r - 1) / r^2 in powers of r^2. */
  private static final double[] SINE = {
    -0.16666666666666666, 0.008333333333330936, -0.00019841269836740532,
    2.7557316093198404e-06, -2.5051129896450185e-08, 1.5917988979397435e-10
  };

  /** (cos(r) - 1) / r^2 in powers of r^2. */
  private static final double[] COSINE = {
    -0.5,
    0.041666666666666664,
    -0.0013888888888887389,
    2.48015872987544e-05,
    -2.755731726587808e-07,
    2.087614504941318e-09,
    -1.138254464534925e-11
  };

  private Trigonometry() {}

  /** The sine of an angle between -pi/4 and pi/4. */
  public static Value sinOfSmall(Value r) {
    Value z = r.times(r);
    return Elementary.polynomial(z, SINE).fma(z.times(r), r);
  }

  /** The cosine of an angle between -pi/4 and pi/4. */
  public static Value cosOfSmall(Value r) {
    Value z = r.times(r);
    return Elementary.polynomial(z, COSINE).fma(z, r.constant(1));
  }

  public static Value sin(Value x) {
    return sinOfShifted(x, 0);
  }

  public static Value cos(Value x) {
    return sinOfShifted(x, 1);
  }

  public static Value tan(Value x) {
    return sin(x).over(cos(x));
  }

  private static Value sinOfShifted(Value x, int quarterTurns) {
    Value rounded = x.fma(2 / Math.PI, x.constant(Elementary.ROUNDER));
    Value k = rounded.plus(-Elementary.ROUNDER);
    Value r = x.abs().ifLess(LARGEST_ANGLE, x, x.constant(Double.NaN));
    for (double part : HALF_PI) {
      r = k.fma(-part, r);
    }
    Value quadrant = (quarterTurns == 0 ? rounded : rounded.plus(quarterTurns)).bits();
    // The lowest bit, moved into the exponent, reads as 0.0 or 2.0.
    Value odd = quadrant.and(1).shiftLeft(62).asDouble();
    Value magnitude = odd.ifZero(sinOfSmall(r), cosOfSmall(r));
    return magnitude.bits().xor(quadrant.and(2).shiftLeft(62)).asDouble();
  }
}
