package org.manyfold.infer;

import java.io.Serializable;
import java.util.TreeMap;
import org.manyfold.results.Reduction;
import org.manyfold.results.Tally;

/**
 * The sums of the squares and of the fourth powers of each realization's influence on a quantity.
 * They round, so each fixed range is summed on its own and the ranges are then joined in order.
 */
final class InfluenceSums implements Reduction<InfluenceSums> {
  private static final long serialVersionUID = 1;

  /** In units of the largest influence, as fourth powers leave the range of doubles early. */
  static final class Scaled implements Serializable {
    private static final long serialVersionUID = 1;

    private double largest;
    private double squares;
    private double fourths;

    double se() {
      return largest * Math.sqrt(squares);
    }

    /**
     * Satterthwaite's degrees of freedom: heavy tails make the standard error itself less certain.
     *
     * @param fewest the samples of the statistic that has the fewest
     * @param runs the realizations that could have an influence
     */
    double freedom(long fewest, long runs) {
      double excess = fourths / (squares * squares) - 1.0 / runs;
      return excess > 0 ? Math.min(fewest - 1.0, 2 / excess) : fewest - 1.0;
    }

    private void add(double size, double itsSquares, double itsFourths) {
      if (!(size <= largest)) {
        double shrink = largest / size * (largest / size);
        largest = size;
        squares *= shrink;
        fourths *= shrink * shrink;
      }
      double square = size == 0 ? 0 : size / largest * (size / largest);
      squares += square * itsSquares;
      fourths += square * square * itsFourths;
    }
  }

  private final Statistic[] statistics;
  private final double[] slopes;
  private final boolean byRange;
  private final TreeMap<Long, Scaled> ranges = new TreeMap<>();

  InfluenceSums(Statistic[] statistics, double[] slopes, boolean byRange) {
    this.statistics = statistics;
    this.slopes = slopes;
    this.byRange = byRange;
  }

  static double influence(Statistic[] statistics, double[] slopes, Tally tally, int row) {
    double sum = 0;
    for (int i = 0; i < statistics.length; i++) {
      double own = statistics[i].influence(tally, row);
      sum += own == 0 ? 0 : slopes[i] * own;
    }
    return sum;
  }

  @Override
  public void add(Tally tally, int from, int to) {
    for (int row = from; row < to; ) {
      long realization = tally.span().from() + row;
      Scaled sums =
          ranges.computeIfAbsent(byRange ? realization / RANGE : 0, unused -> new Scaled());
      for (long end = Math.min(to, row + RANGE - realization % RANGE); row < end; row++) {
        sums.add(Math.abs(influence(statistics, slopes, tally, row)), 1, 1);
      }
    }
  }

  @Override
  public void append(InfluenceSums later) {
    ranges.putAll(later.ranges);
  }

  @Override
  public boolean isDivisible() {
    return byRange;
  }

  Scaled total() {
    Scaled total = new Scaled();
    ranges.values().forEach(range -> total.add(range.largest, range.squares, range.fourths));
    return total;
  }
}
