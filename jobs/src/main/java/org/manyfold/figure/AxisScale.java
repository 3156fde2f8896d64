package org.manyfold.figure;

import java.util.Arrays;

/** How the values of a parameter are best spread along an axis. */
enum AxisScale {
  LINEAR,
  LOG,
  /** Evenly, one after another: for decades of values that include zero. */
  RANK;

  static AxisScale of(double[] ascending) {
    if (isGeometric(ascending)) {
      return LOG;
    }
    double[] rest = Arrays.copyOfRange(ascending, Math.min(1, ascending.length), ascending.length);
    return (rest.length == 2 || isGeometric(rest))
            && ascending[0] == 0
            && rest[rest.length - 1] >= 100 * rest[0]
        ? RANK
        : LINEAR;
  }

  /** Whether the median lies nearer to the geometric mean of the ends than to their plain mean. */
  private static boolean isGeometric(double[] values) {
    int last = values.length - 1;
    if (last < 2 || values[0] <= 0 || values[last] < 8 * values[0]) {
      return false;
    }
    double median = Math.sqrt(values[last / 2]) * Math.sqrt(values[(last + 1) / 2]);
    double offEven = Math.abs((median - values[0]) / (values[last] - values[0]) - 0.5);
    return Math.abs(Math.log(median / values[0]) / Math.log(values[last] / values[0]) - 0.5)
        < offEven;
  }
}
