package org.manyfold.infer;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.manyfold.results.Results;
import org.manyfold.stats.Estimate;
import org.manyfold.stats.Moments;
import org.manyfold.stats.OrderStatistics;
import org.manyfold.study.Analysis;
import org.manyfold.study.Outcome;
import org.manyfold.study.Point;
import org.manyfold.study.Study;

/** The statistics of the realizations of one point. */
public final class PointStatistics {
  private static final int VALUES_IN_MEMORY = 1 << 21;

  private final Point point;
  private final RealizationRows rows;
  private final Moments[] moments;
  private final long[] counts;
  private final Indicator[] indicators;

  /** How often each measure took the lower value of its indicator, and the higher. */
  private final long[][] extremes;

  private final boolean random;
  private final long samples;

  private final boolean stoppedAtPrecision;

  /** Of the realizations with a number below the limit. */
  public static PointStatistics of(Study study, Point point, Results results, long limit) {
    return new PointStatistics(
        study, point, RealizationRows.of(results.tallies(point, false), limit));
  }

  public PointStatistics(Study study, Point point, RealizationRows rows) {
    Analysis analysis = study.analysis();
    stoppedAtPrecision = study.effort().precision() != null;
    this.point = point;
    this.rows = rows;
    Moments[] sums = new Moments[analysis.measures().size()];
    Arrays.setAll(sums, unused -> new Moments());
    long[] seen = new long[analysis.outcomes().size() + Outcome.BUILT_IN.size()];
    random = study.isRandom();
    Indicator[] ranges =
        analysis.measures().stream()
            .map(m -> Indicator.of(m.expr(), point.scope()))
            .toArray(Indicator[]::new);
    long[][] taken = new long[sums.length][2];
    rows.forEach(
        (tally, row) -> {
          seen[tally.outcome(row)]++;
          for (int measure = 0; measure < sums.length; measure++) {
            double value = tally.value(measure, row);
            sums[measure].add(value);
            taken[measure][0] += value == ranges[measure].low() ? 1 : 0;
            taken[measure][1] += value == ranges[measure].high() ? 1 : 0;
          }
        });
    indicators = ranges;
    extremes = taken;
    moments = sums;
    counts = seen;
    samples = Arrays.stream(seen).sum();
  }

  public Point point() {
    return point;
  }

  public RealizationRows rows() {
    return rows;
  }

  public long samples() {
    return samples;
  }

  public long count(int outcome) {
    return counts[outcome];
  }

  public Estimate probability(int outcome) {
    return share(counts[outcome], samples);
  }

  private Estimate share(long count, long of) {
    return stoppedAtPrecision ? Estimate.widenedWilson(count, of) : Estimate.wilson(count, of);
  }

  /** How often a measure with two values took the rarer one; -1 for any other measure. */
  long rarer(int measure) {
    long[] taken = extremes[measure];
    long rarer = Math.min(taken[0], taken[1]);
    boolean two =
        random && taken[0] + taken[1] == moments[measure].count() && moments[measure].count() > 0;
    return two && (indicators[measure].certain() || rarer > 0) ? rarer : -1;
  }

  /** With Student's interval, or with Wilson's if the measure has two values. */
  public Estimate mean(int measure) {
    Estimate mean = moments[measure].estimate();
    if (rarer(measure) < 0) {
      return mean;
    }
    Estimate share = share(extremes[measure][1], moments[measure].count());
    double low = indicators[measure].low();
    double width = indicators[measure].high() - low;
    return new Estimate(
        mean.value(), mean.se(), low + width * share.low(), low + width * share.high());
  }

  public Moments moments(int measure) {
    return moments[measure];
  }

  public double[] quantiles(int measure, double... levels) {
    Consumer<DoubleConsumer> values =
        sink ->
            rows.forEach(
                (tally, row) -> {
                  if (!Double.isNaN(tally.value(measure, row))) {
                    sink.accept(tally.value(measure, row));
                  }
                });
    return OrderStatistics.quantiles(values, moments[measure].count(), VALUES_IN_MEMORY, levels);
  }
}
