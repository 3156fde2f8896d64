package org.manyfold.infer;

import java.util.Optional;
import java.util.PriorityQueue;
import org.manyfold.stats.Moments;
import org.manyfold.stats.ParetoTail;
import org.manyfold.stats.StudentQuantile;

/**
 * A measure whose few largest runs decide its mean, so that the interval means little.
 *
 * @param share of the variance that comes from the one most extreme run
 * @param shape of a Pareto law, fitted to so many {@code excesses}
 */
public record HeavyTail(double share, double shape, int excesses) {
  private static final double DOMINANT = 0.2;
  private static final int FEWEST_EXCESSES = 10;
  private static final int MOST_EXCESSES = 2000;

  /** The tails of skewed but harmless measures look about this heavy in samples of usual size. */
  private static final double HARMLESS = 0.35;

  private static final double LEAST_SHAPE = 0.55;

  /** A spread below this share of the mean is of no account, whatever its shape. */
  private static final double NEGLIGIBLE = 1e-6;

  /** The tail of a measure, if one run dominates it. It may yet not be {@link #isSignificant}. */
  public static Optional<HeavyTail> of(PointStatistics point, int measure, double min, double max) {
    Moments moments = point.moments(measure);
    double n = (double) moments.count();
    double sign = max - moments.mean() > moments.mean() - min ? 1 : -1;
    double farthest = sign * ((sign > 0 ? max : min) - moments.mean());
    double share = farthest / moments.sd() * (farthest / moments.sd()) / (n - 1);
    int size = (int) Math.min(MOST_EXCESSES, Math.min(n / 5, 3 * Math.sqrt(n)));
    if (!(share > DOMINANT)
        || size < FEWEST_EXCESSES
        || farthest < NEGLIGIBLE * Math.abs(moments.mean())) {
      return Optional.empty();
    }
    PriorityQueue<Double> largest =
        point.rows().reduce(new LargestValues(measure, sign, size + 1)).values();
    double threshold = largest.element();
    double[] excesses =
        largest.stream()
            .filter(value -> value - threshold > NEGLIGIBLE * Math.abs(threshold))
            .mapToDouble(value -> (value - threshold) / farthest)
            .sorted()
            .toArray();
    if (excesses.length < FEWEST_EXCESSES) {
      return Optional.empty();
    }
    return Optional.of(new HeavyTail(share, ParetoTail.shape(excesses), excesses.length));
  }

  /** With so much chance of finding a harmless tail heavy. */
  public boolean isSignificant(double alarm) {
    double margin = StudentQuantile.student(1 - alarm, 1000) * (1 + HARMLESS) / Math.sqrt(excesses);
    return shape > Math.max(LEAST_SHAPE, HARMLESS + margin);
  }
}
