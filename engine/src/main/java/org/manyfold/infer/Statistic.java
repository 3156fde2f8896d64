package org.manyfold.infer;

import java.util.Locale;
import org.manyfold.expr.Expr;
import org.manyfold.results.Tally;
import org.manyfold.stats.Estimate;

/** One of {@code mean(m)}, {@code var(m)}, {@code sd(m)} and {@code p(outcome)}, at one point. */
final class Statistic {
  private enum Kind {
    MEAN,
    VAR,
    SD,
    P
  }

  private final Kind kind;
  private final int number;
  private final long samples;
  private final double mean;
  private final double sd;
  private final long rarer;
  private final PointStatistics point;

  Statistic(Expr leaf, PointStatistics point) {
    kind = kind(leaf);
    number = (int) leaf.value();
    samples = kind == Kind.P ? point.samples() : point.moments(number).count();
    mean = kind == Kind.P ? point.probability(number).value() : point.moments(number).mean();
    sd = kind == Kind.VAR || kind == Kind.SD ? point.moments(number).sd() : Double.NaN;
    rarer =
        kind == Kind.P
            ? Math.min(point.count(number), samples - point.count(number))
            : kind == Kind.MEAN ? point.rarer(number) : -1;
    this.point = point;
  }

  private static Kind kind(Expr leaf) {
    return Kind.valueOf(
        leaf.name().substring(0, leaf.name().indexOf('(')).toUpperCase(Locale.ROOT));
  }

  static boolean isProbability(Expr leaf) {
    return kind(leaf) == Kind.P;
  }

  /** Of a probability, or the mean of an indicator: the count of the rarer side. Else -1. */
  long rarer() {
    return rarer;
  }

  /** The binomial interval of such a statistic. */
  Estimate share() {
    return kind == Kind.P ? point.probability(number) : point.mean(number);
  }

  long samples() {
    return samples;
  }

  double value() {
    return kind == Kind.VAR ? sd * sd : kind == Kind.SD ? sd : mean;
  }

  /** Scaled so that the squares add up to the jackknife's variance, or the binomial one. */
  double influence(Tally tally, int row) {
    double n = (double) samples;
    if (kind == Kind.P) {
      return ((tally.outcome(row) == number ? 1 : 0) - mean) / n;
    }
    double deviation = tally.value(number, row) - mean;
    if (Double.isNaN(deviation)) {
      return 0;
    }
    if (kind == Kind.MEAN) {
      return deviation / Math.sqrt(n * (n - 1));
    }
    double ofVariance =
        (deviation * deviation - sd * sd * (n - 1) / n)
            * Math.sqrt(n / (n - 1))
            / (n > 2 ? n - 2 : Double.NaN);
    return kind == Kind.VAR || sd == 0 ? ofVariance : ofVariance / (2 * sd);
  }
}
