package org.manyfold.infer;

import java.io.Serializable;
import java.util.Optional;
import org.apache.commons.math3.util.FastMath;
import org.jspecify.annotations.Nullable;
import org.manyfold.expr.StatisticCall;
import org.manyfold.expr.StatisticKind;
import org.manyfold.results.Reduction;
import org.manyfold.results.Tally;
import org.manyfold.stats.Estimate;
import org.manyfold.stats.Moments;
import org.manyfold.stats.StudentQuantile;

/**
 * {@code cov} or {@code corr} of two measures, over the realizations that have both. The error is
 * the jackknife's, which assumes no distribution; for a correlation, on the scale of Fisher's z.
 */
final class Covariance implements Statistic {
  private static final long serialVersionUID = 1;

  /** A correlation this near to 1 differs from it by rounding alone. */
  private static final double PERFECT = 1e-13;

  private static final int FEWEST_PAIRS = 4;

  /** A measure in units of its spread, so that products stay within the range of doubles. */
  private record Score(int measure, double mean, double sd) implements Serializable {
    double of(OutcomeFilter filter, Tally tally, int row) {
      double deviation = filter.value(tally, measure, row) - mean;
      return sd > 0 ? deviation / sd : deviation * 0;
    }
  }

  /** The exact sums of two scores and of their product, where both exist. */
  private record Sums(
      OutcomeFilter filter, Score x, Score y, Moments ofX, Moments ofY, Moments ofProduct)
      implements Reduction<Sums> {
    Sums(OutcomeFilter filter, Score x, Score y) {
      this(filter, x, y, new Moments(), new Moments(), new Moments());
    }

    @Override
    public void add(Tally tally, int from, int to) {
      for (int row = from; row < to; row++) {
        double a = x.of(filter, tally, row);
        double b = y.of(filter, tally, row);
        if (!Double.isNaN(a) && !Double.isNaN(b)) {
          ofX.add(a);
          ofY.add(b);
          ofProduct.add(a * b);
        }
      }
    }

    @Override
    public void append(Sums later) {
      ofX.add(later.ofX);
      ofY.add(later.ofY);
      ofProduct.add(later.ofProduct);
    }
  }

  private final OutcomeFilter filter;
  private final boolean normalised;
  private final Score x;
  private final Score y;
  private final long samples;
  private final double correlation;
  private final @Nullable Estimate interval;

  /** Without its interval, which takes a pass over its influences. */
  private Covariance(StatisticCall call, PointStatistics point) {
    filter = point.filter();
    normalised = call.kind() == StatisticKind.CORR;
    Sums plain =
        point
            .rows()
            .reduce(
                new Sums(filter, new Score(call.subject(), 0, 1), new Score(call.partner(), 0, 1)));
    x = new Score(call.subject(), plain.ofX().mean(), plain.ofX().sd());
    y = new Score(call.partner(), plain.ofY().mean(), plain.ofY().sd());
    samples = plain.ofX().count();
    double products = point.rows().reduce(new Sums(filter, x, y)).ofProduct().sum();
    double r = samples < 2 ? Double.NaN : products / (double) (samples - 1);
    correlation = 1 - Math.abs(r) < PERFECT ? Math.signum(r) : r;
    interval = null;
  }

  private Covariance(Covariance bare, Estimate interval) {
    filter = bare.filter;
    normalised = bare.normalised;
    x = bare.x;
    y = bare.y;
    samples = bare.samples;
    correlation = bare.correlation;
    this.interval = interval;
  }

  static Covariance of(StatisticCall call, PointStatistics point) {
    Covariance bare = new Covariance(call, point);
    return new Covariance(bare, bare.estimate(point));
  }

  /**
   * Where the runs say nothing about its error, a correlation can still be anything in its range.
   */
  private Estimate unknown() {
    double limit = normalised && !Double.isNaN(value()) ? 1 : Double.NaN;
    return new Estimate(value(), Double.NaN, -limit, limit);
  }

  private Estimate estimate(PointStatistics point) {
    if (samples < FEWEST_PAIRS || Double.isNaN(value())) {
      return unknown();
    }
    InfluenceSums.Scaled sums =
        point
            .rows()
            .reduce(new InfluenceSums(new Statistic[] {this}, new double[] {1}, true))
            .total();
    if (Double.isNaN(sums.se())) {
      return unknown();
    }
    double plain =
        Estimate.student(0, sums.se(), Math.max(1, sums.freedom(samples, samples))).high();
    double unexplained = 1 - correlation * correlation;
    // Two rare events that have not yet been seen together leave the jackknife almost no spread.
    double least = StudentQuantile.NORMAL_975 * unexplained / Math.sqrt(samples - 3.0);
    if (!normalised) {
      double half = Math.max(plain, least * x.sd() * y.sd());
      return new Estimate(value(), sums.se(), value() - half, value() + half);
    }
    double half = unexplained == 0 ? 0 : Math.max(plain / unexplained, least);
    double z = FastMath.atanh(correlation);
    return new Estimate(value(), sums.se(), StrictMath.tanh(z - half), StrictMath.tanh(z + half));
  }

  @Override
  public double value() {
    if (normalised) {
      return x.sd() > 0 && y.sd() > 0 ? correlation : Double.NaN;
    }
    return correlation * x.sd() * y.sd();
  }

  @Override
  public long samples() {
    return samples;
  }

  @Override
  public Optional<Estimate> interval() {
    return Optional.ofNullable(interval);
  }

  @Override
  public double influence(Tally tally, int row) {
    double a = x.of(filter, tally, row);
    double b = y.of(filter, tally, row);
    if (Double.isNaN(a) || Double.isNaN(b)) {
      return 0;
    }
    double n = (double) samples;
    if (!normalised) {
      return (a * b - correlation * (n - 1) / n)
          * Math.sqrt(n / (n - 1))
          / (n - 2)
          * x.sd()
          * y.sd();
    }
    if (Math.abs(correlation) == 1) {
      return 0;
    }
    double share = n / ((n - 1) * (n - 1));
    double left = (1 - share * a * a) * (1 - share * b * b);
    // Without the one run in which a measure differs, there is no correlation.
    double without = left > PERFECT ? (correlation - share * a * b) / Math.sqrt(left) : Double.NaN;
    double bounded = Math.max(PERFECT - 1, Math.min(1 - PERFECT, without));
    return (FastMath.atanh(correlation) - FastMath.atanh(bounded))
        * (1 - correlation * correlation)
        * Math.sqrt((n - 1) / n);
  }
}
