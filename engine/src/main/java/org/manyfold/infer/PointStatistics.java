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
  private final Rows rows;
  private final Moments[] moments;
  private final long[] counts;
  private final long samples;

  private final boolean stoppedAtPrecision;

  /** Of the realizations with a number below the limit. */
  public static PointStatistics of(Study study, Point point, Results results, long limit) {
    return new PointStatistics(study, point, Rows.of(results.tallies(point, false), limit));
  }

  public PointStatistics(Study study, Point point, Rows rows) {
    Analysis analysis = study.analysis();
    stoppedAtPrecision = study.effort().precision() != null;
    this.point = point;
    this.rows = rows;
    Moments[] sums = new Moments[analysis.measures().size()];
    Arrays.setAll(sums, unused -> new Moments());
    long[] seen = new long[analysis.outcomes().size() + Outcome.BUILT_IN.size()];
    rows.forEach(
        (tally, row) -> {
          seen[tally.outcome(row)]++;
          for (int measure = 0; measure < sums.length; measure++) {
            sums[measure].add(tally.value(measure, row));
          }
        });
    moments = sums;
    counts = seen;
    samples = Arrays.stream(seen).sum();
  }

  public Point point() {
    return point;
  }

  public Rows rows() {
    return rows;
  }

  public long samples() {
    return samples;
  }

  public long count(int outcome) {
    return counts[outcome];
  }

  public Estimate probability(int outcome) {
    return stoppedAtPrecision
        ? Estimate.widenedWilson(counts[outcome], samples)
        : Estimate.wilson(counts[outcome], samples);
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
