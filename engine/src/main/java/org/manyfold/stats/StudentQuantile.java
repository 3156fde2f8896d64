package org.manyfold.stats;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.math3.distribution.TDistribution;

/**
 * Quantiles of Student's distribution. Commons Math computes them with its own elementary
 * functions, so they have the same bits on every JDK.
 */
public final class StudentQuantile {
  public static final double NORMAL_975 = 1.959963984540054;

  private static final int EXACT_UP_TO = 1000;
  private static final Map<List<Double>, Double> KNOWN = new ConcurrentHashMap<>();

  private StudentQuantile() {}

  /** The degrees of freedom are rounded down to a whole number. */
  public static double student(double probability, double freedom) {
    double whole = Math.floor(freedom);
    if (whole <= EXACT_UP_TO) {
      return solve(probability, whole);
    }
    // Beyond the table, a cubic in 1/freedom through four solved values is good to ten digits.
    double sum = 0;
    for (int i = 1; i <= 4; i++) {
      double weight = 1;
      for (int j = 1; j <= 4; j++) {
        weight *= i == j ? 1 : (4.0 * EXACT_UP_TO / whole - j) / (i - j);
      }
      sum += weight * solve(probability, 4.0 * EXACT_UP_TO / i);
    }
    return sum;
  }

  private static double solve(double probability, double freedom) {
    return KNOWN.computeIfAbsent(
        List.of(probability, freedom),
        key -> new TDistribution(null, freedom, 1e-13).inverseCumulativeProbability(probability));
  }
}
