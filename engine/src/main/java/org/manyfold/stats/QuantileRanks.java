package org.manyfold.stats;

import java.io.Serializable;
import java.util.stream.LongStream;
import org.apache.commons.math3.special.Beta;

/**
 * The order statistics that give a quantile of so many numbers and its 95% interval. The interval
 * holds for any distribution, ties included. Ranks count from 0.
 *
 * @param low the rank of the lower limit; -1 if the numbers are too few to give one
 * @param high that of the upper limit; {@code count} if they are too few
 */
public record QuantileRanks(long count, double level, long low, long high) implements Serializable {
  private static final double TAIL = 0.025;

  /** From this variance on, the corrected normal law is the binomial one to far below a rank. */
  private static final double NORMAL_VARIANCE = 1e4;

  /** For a level between 0 and 1. */
  public static QuantileRanks of(long count, double level) {
    double position = level * (count - 1);
    return new QuantileRanks(
        count,
        level,
        Math.min(lowerRank(count, level), (long) Math.floor(position)),
        Math.max(count - 1 - lowerRank(count, 1 - level), (long) Math.ceil(position)));
  }

  /** The largest k for which at most k numbers fall below the quantile with a chance of 2.5%. */
  private static long lowerRank(long count, double level) {
    double variance = count * level * (1 - level);
    double z = StudentQuantile.NORMAL_975;
    double guess =
        count * level - z * Math.sqrt(variance) + (z * z - 1) * (1 - 2 * level) / 6 - 0.5;
    long rank = Math.max(-1, Math.min(count - 1, (long) Math.floor(guess)));
    if (variance < NORMAL_VARIANCE) {
      while (rank + 1 < count && atMost(rank + 1, count, level) <= TAIL) {
        rank++;
      }
      while (rank >= 0 && atMost(rank, count, level) > TAIL) {
        rank--;
      }
    }
    return rank;
  }

  private static double atMost(long successes, long trials, double chance) {
    return Beta.regularizedBeta(1 - chance, (double) (trials - successes), successes + 1.0);
  }

  /** The fewest numbers that give a quantile both limits. */
  public static double fewest(double level) {
    return Math.ceil(StrictMath.log(TAIL) / StrictMath.log1p(-Math.min(level, 1 - level)));
  }

  public boolean hasLimits() {
    return low >= 0 && high < count;
  }

  /** The rank at the quantile, or the one just below it. */
  public long below() {
    return (long) Math.floor(level * (count - 1));
  }

  /** Those that {@link #estimate} reads. */
  public LongStream ranks() {
    return LongStream.of(low, below(), (long) Math.ceil(level * (count - 1)), high);
  }

  /** The error is the interval's slope per rank, times the binomial sd of the rank. */
  public Estimate estimate(OrderStatistics order) {
    double lower = order.at(low);
    double upper = order.at(high);
    return new Estimate(
        order.quantile(level, count),
        (upper - lower) / (double) (high - low) * Math.sqrt(count * level * (1 - level)),
        lower,
        upper);
  }
}
