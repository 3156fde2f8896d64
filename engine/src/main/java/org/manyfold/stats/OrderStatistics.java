package org.manyfold.stats;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.LongStream;

/**
 * Exact quantiles of more numbers than fit in memory, by narrowing down in a few passes. They are
 * interpolated linearly between order statistics, as R and NumPy do by default.
 */
public final class OrderStatistics {
  private final long count;
  private final int inMemory;
  private final double[] levels;

  /** NaN while unknown. */
  private final SortedMap<Long, Double> byRank = new TreeMap<>();

  private List<Census> open = new ArrayList<>();

  /**
   * For so many numbers with known extremes.
   *
   * @param inMemory how many numbers one census may hold
   */
  public OrderStatistics(long count, double min, double max, int inMemory, double... levels) {
    this(count, min, max, inMemory, levels, LongStream.empty());
  }

  /** For the numbers at some ranks, counted from 0. */
  public OrderStatistics(long count, double min, double max, int inMemory, LongStream ranks) {
    this(count, min, max, inMemory, new double[0], ranks);
  }

  private OrderStatistics(
      long count, double min, double max, int inMemory, double[] levels, LongStream ranks) {
    this.count = count;
    this.inMemory = inMemory;
    this.levels = levels.clone();
    for (double level : levels) {
      byRank.put((long) Math.floor(level * (count - 1)), Double.NaN);
      byRank.put((long) Math.ceil(level * (count - 1)), Double.NaN);
    }
    ranks.forEach(rank -> byRank.put(rank, Double.NaN));
    if (count > 0) {
      byRank.put(0L, min);
      byRank.put(count - 1, max);
      examine(Census.key(min), Census.key(max), 0, count);
    }
  }

  private void examine(long low, long high, long firstRank, long size) {
    SortedMap<Long, Double> inside = byRank.subMap(firstRank, firstRank + size);
    if (low == high) {
      inside.replaceAll((rank, unused) -> Census.value(low));
    } else if (inside.containsValue(Double.NaN)) {
      open.add(new Census(low, high, firstRank, size <= inMemory));
    }
  }

  /** What the next pass has to fill with all the numbers; nothing once the quantiles are known. */
  public List<Census> wanted() {
    return open;
  }

  /** Takes what was {@link #wanted}, or filled copies of it. */
  public void narrow(List<Census> filled) {
    open = new ArrayList<>();
    for (Census census : filled) {
      if (census.keeps) {
        long[] keys = census.sortedKeys();
        byRank
            .subMap(census.firstRank, census.firstRank + keys.length)
            .replaceAll((rank, unused) -> Census.value(keys[(int) (rank - census.firstRank)]));
      } else {
        split(census);
      }
    }
  }

  private void split(Census census) {
    long[] counts = census.counts();
    long width = 1L << census.shift;
    long rank = census.firstRank;
    for (int bin = 0; bin < counts.length; rank += counts[bin++]) {
      if (counts[bin] > 0) {
        long start = census.low + bin * width;
        // Unsigned, as two keys can be further apart than the greatest long.
        boolean last = Long.compareUnsigned(census.greatest - start, width) < 0;
        examine(
            Math.max(start, census.least),
            last ? census.greatest : start + width - 1,
            rank,
            counts[bin]);
      }
    }
  }

  /** One for each level, once nothing more is wanted. */
  public double[] quantiles() {
    return Arrays.stream(levels).map(level -> quantile(level, count)).toArray();
  }

  /** The number at a rank that was asked for; NaN if there is no such rank. */
  public double at(long rank) {
    return requireNonNull(byRank.get(rank));
  }

  /** Of so many numbers, of which these are the least. */
  double quantile(double level, long among) {
    double position = level * (among - 1);
    double below = at((long) Math.floor(position));
    double above = at((long) Math.ceil(position));
    return below + (position - Math.floor(position)) * (above - below);
  }
}
