package org.manyfold.stats;

import java.io.Serializable;
import java.util.List;
import java.util.function.LongToDoubleFunction;

/** A value with its standard error and its 95% interval. What does not exist is NaN. */
public record Estimate(double value, double se, double low, double high) implements Serializable {
  /** The means at which so many Poisson events, or more, have a chance of 5%. */
  private static final List<Double> POISSON_LIMITS = List.of(0.0, 0.0512933, 0.355362, 0.817691);

  public static Estimate student(double value, double se, double freedom) {
    double half = freedom >= 1 ? StudentQuantile.student(0.975, freedom) * se : Double.NaN;
    return new Estimate(value, se, value - half, value + half);
  }

  /** A share with the interval of Wilson (1927). */
  public static Estimate wilson(long count, long samples) {
    return wilsonOfWeights((double) count, (double) samples);
  }

  /** For an effective sample size, which need not be whole. */
  static Estimate wilsonOfWeights(double count, double n) {
    double share = count / n;
    double z = StudentQuantile.NORMAL_975;
    double centre = (count + z * z / 2) / (n + z * z);
    double half = z * Math.sqrt(share * (n - count) + z * z / 4) / (n + z * z);
    return new Estimate(
        share,
        Math.sqrt(share * (1 - share) / n),
        count == 0 ? 0 : centre - half,
        count == n ? 1 : centre + half);
  }

  /**
   * Wilson's interval, widened as in Brown, Cai and DasGupta (2001) where up to three events were
   * seen. A run that stops at a precision would otherwise leave very small shares uncovered.
   */
  public static Estimate widenedWilson(long count, long samples) {
    Estimate plain = wilson(count, samples);
    LongToDoubleFunction limit =
        events -> events < POISSON_LIMITS.size() ? POISSON_LIMITS.get((int) events) / samples : 1;
    return new Estimate(
        plain.value,
        plain.se,
        Math.min(plain.low, limit.applyAsDouble(count)),
        Math.max(plain.high, 1 - limit.applyAsDouble(samples - count)));
  }

  public double halfWidth() {
    return (high - low) / 2;
  }
}
