package org.manyfold.infer;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.manyfold.expr.StatisticCall;
import org.manyfold.expr.StatisticKind;
import org.manyfold.results.Tally;
import org.manyfold.stats.Estimate;

/** One of {@code mean(m)}, {@code var(m)}, {@code sd(m)} and {@code p(outcome)}, at one point. */
final class MomentStatistic implements Statistic {
  private static final long serialVersionUID = 1;

  private final OutcomeFilter filter;
  private final StatisticKind kind;
  private final int number;
  private final long samples;
  private final double mean;
  private final double sd;
  private final long rarer;
  private final @Nullable Estimate binomial;

  MomentStatistic(StatisticCall call, PointStatistics point) {
    filter = point.filter();
    kind = call.kind();
    number = call.subject();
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
    binomial =
        rarer < 0 ? null : kind == StatisticKind.P ? point.probability(number) : point.mean(number);
  }

  @Override
  public long rarer() {
    return rarer;
  }

  @Override
  public Optional<Estimate> interval() {
    return Optional.ofNullable(binomial);
  }

  @Override
  public long samples() {
    return samples;
  }

  @Override
  public double value() {
    return kind == StatisticKind.VAR ? sd * sd : kind == StatisticKind.SD ? sd : mean;
  }

  /** Scaled so that the squares add up to the jackknife's variance, or the binomial one. */
  @Override
  public double influence(Tally tally, int row) {
    if (!filter.passes(tally, row)) {
      return 0;
    }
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
