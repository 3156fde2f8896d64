package org.manyfold.infer;

import java.io.Serializable;
import org.manyfold.expr.Expr;
import org.manyfold.expr.StatisticKind;
import org.manyfold.results.Tally;
import org.manyfold.stats.Estimate;

/** One of {@code mean(m)}, {@code var(m)}, {@code sd(m)} and {@code p(outcome)}, at one point. */
final class Statistic implements Serializable {
  private static final long serialVersionUID = 1;

  private final StatisticKind kind;
  private final int number;
  private final long samples;
  private final double mean;
  private final double sd;
  private final long rarer;

  Statistic(Expr leaf, PointStatistics point) {
    kind = StatisticKind.of(leaf);
    number = (int) leaf.value();
    samples = kind == StatisticKind.P ? point.samples() : point.moments(number).count();
    mean =
        kind == StatisticKind.P ? point.probability(number).value() : point.moments(number).mean();
    sd =
        kind == StatisticKind.VAR || kind == StatisticKind.SD
            ? point.moments(number).sd()
            : Double.NaN;
    rarer =
        kind == StatisticKind.P
            ? Math.min(point.count(number), samples - point.count(number))
            : kind == StatisticKind.MEAN ? point.rarer(number) : -1;
  }

  static boolean isProbability(Expr leaf) {
    return StatisticKind.of(leaf) == StatisticKind.P;
  }

  /** Of a probability, or the mean of an indicator: the count of the rarer side. Else -1. */
  long rarer() {
    return rarer;
  }

  /** The binomial interval of such a statistic. */
  Estimate share(PointStatistics point) {
    return kind == StatisticKind.P ? point.probability(number) : point.mean(number);
  }

  long samples() {
    return samples;
  }

  double value() {
    return switch (kind) {
      case MEAN, P -> mean;
      case VAR -> sd * sd;
      case SD -> sd;
    };
  }

  /** Scaled so that the squares add up to the jackknife's variance, or the binomial one. */
  double influence(Tally tally, int row) {
    double n = (double) samples;
    if (kind == StatisticKind.P) {
      return ((tally.outcome(row) == number ? 1 : 0) - mean) / n;
    }
    double deviation = tally.value(number, row) - mean;
    if (Double.isNaN(deviation)) {
      return 0;
    }
    if (kind == StatisticKind.MEAN) {
      return deviation / Math.sqrt(n * (n - 1));
    }
    double ofVariance =
        (deviation * deviation - sd * sd * (n - 1) / n)
            * Math.sqrt(n / (n - 1))
            / (n > 2 ? n - 2 : Double.NaN);
    return kind == StatisticKind.VAR || sd == 0 ? ofVariance : ofVariance / (2 * sd);
  }
}
