package org.manyfold.random;

import org.manyfold.simd.Value;

/**
 * A rational function that takes a uniform number between -1/2 and 1/2 to a nearly normal one.
 *
 * <p>Its zeros and poles are fitted so that, up to {@link #LIMIT}, the density of its values stays
 * below the normal density and leaves as little of it uncovered as possible.
 */
final class NormalCurve {
  static final double LIMIT = 3.52;

  /** Like the poles, in the square of the argument. */
  private static final double[] ZEROS = {1.776836144, 0.3456314665, 0.2595707602, 0.2501265026};

  private static final double[] POLES = {0.7937031782, 0.3119390305, 0.256990246, 0.2500004863};

  /** Just beyond 1/2. The curve rises from 0 to infinity on the way there. */
  static final double END = Math.sqrt(POLES[POLES.length - 1]);

  private NormalCurve() {}

  static Value at(Value u) {
    Value square = u.times(u);
    return product(square, ZEROS).times(u).over(product(square, POLES));
  }

  private static Value product(Value square, double[] roots) {
    return square
        .plus(-roots[0])
        .times(square.plus(-roots[1]))
        .times(square.plus(-roots[2]).times(square.plus(-roots[3])));
  }

  static double at(double u) {
    return product(u * u, ZEROS) * u / product(u * u, POLES);
  }

  private static double product(double square, double[] roots) {
    return (square - roots[0]) * (square - roots[1]) * ((square - roots[2]) * (square - roots[3]));
  }

  static double slope(double u) {
    double above = product(u * u, ZEROS);
    double below = product(u * u, POLES);
    double change = productSlope(u * u, ZEROS) * below - productSlope(u * u, POLES) * above;
    return (above * below + 2 * u * u * change) / (below * below);
  }

  private static double productSlope(double square, double[] roots) {
    double a = square - roots[0];
    double b = square - roots[1];
    double c = square - roots[2];
    double d = square - roots[3];
    return (a + b) * c * d + a * b * (c + d);
  }
}
