package org.manyfold.stats;

/** A value with its standard error and its 95% interval. What does not exist is NaN. */
public record Estimate(double value, double se, double low, double high) {
  public static Estimate student(double value, double se, double freedom) {
    double half = freedom >= 1 ? Quantile.student(0.975, freedom) * se : Double.NaN;
    return new Estimate(value, se, value - half, value + half);
  }

  /** A share with the interval of Wilson (1927). */
  public static Estimate wilson(long count, long samples) {
    double n = (double) samples;
    double share = count / n;
    double z = Quantile.NORMAL_975;
    double centre = (count + z * z / 2) / (n + z * z);
    double half = z * Math.sqrt(share * (n - count) + z * z / 4) / (n + z * z);
    return new Estimate(
        share,
        Math.sqrt(share * (1 - share) / n),
        count == 0 ? 0 : centre - half,
        count == samples ? 1 : centre + half);
  }

  public double halfWidth() {
    return (high - low) / 2;
  }
}
