package org.manyfold.expr;

import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.special.Gamma;

/** Where {@link StrictMath} and Commons Math lack a function, or part of its domain. */
final class ScalarFunctions {
  private ScalarFunctions() {}

  /** Exact for powers of two. */
  static double log2(double x) {
    double plain = StrictMath.log(x) / StrictMath.log(2);
    int whole = (int) Math.rint(plain);
    return Double.isFinite(plain)
        ? whole + StrictMath.log(Math.scalb(x, -whole)) / StrictMath.log(2)
        : plain;
  }

  /** Both zeros count as positive, as on paper. */
  static double atan2(double y, double x) {
    return StrictMath.atan2(y + 0.0, x + 0.0);
  }

  /** The library squares its argument, which may underflow. */
  static double erf(double x) {
    return Math.abs(x) < 1e-8 ? 2 / Math.sqrt(Math.PI) * x : Erf.erf(x);
  }

  static double lgamma(double x) {
    if (x > 0) {
      return x == Double.POSITIVE_INFINITY ? x : Gamma.logGamma(x);
    }
    if (x > -Double.MIN_NORMAL) {
      return -StrictMath.log(-x);
    }
    double sine = StrictMath.sin(Math.PI * Math.abs(x - Math.rint(x)));
    return StrictMath.log(Math.PI) - StrictMath.log(sine) - Gamma.logGamma(1 - x);
  }
}
