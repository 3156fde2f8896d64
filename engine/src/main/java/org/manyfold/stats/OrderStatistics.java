package org.manyfold.stats;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.DoublePredicate;

/** Exact quantiles of more numbers than fit in memory, by narrowing down in a few passes. */
public final class OrderStatistics {
  private static final int RADIX_BITS = 16;

  /** Goes through all the numbers, the same each time. */
  private final Consumer<DoubleConsumer> numbers;

  private final int inMemory;

  private OrderStatistics(Consumer<DoubleConsumer> numbers, int inMemory) {
    this.numbers = numbers;
    this.inMemory = inMemory;
  }

  /**
   * Quantiles, interpolated linearly between order statistics as R and NumPy do by default.
   *
   * @param inMemory how many numbers may be held at once
   */
  public static double[] quantiles(
      Consumer<DoubleConsumer> numbers, long count, int inMemory, double... levels) {
    double[] quantiles = new double[levels.length];
    if (count == 0) {
      Arrays.fill(quantiles, Double.NaN);
      return quantiles;
    }
    SortedMap<Long, Double> byRank = new TreeMap<>();
    for (double level : levels) {
      byRank.put((long) Math.floor(level * (count - 1)), Double.NaN);
      byRank.put((long) Math.ceil(level * (count - 1)), Double.NaN);
    }
    new OrderStatistics(numbers, inMemory).select(byRank, 0, 0, 0, count);
    Arrays.setAll(
        quantiles,
        i -> {
          double position = levels[i] * (count - 1);
          double below = requireNonNull(byRank.get((long) Math.floor(position)));
          double above = requireNonNull(byRank.get((long) Math.ceil(position)));
          return below + (position - Math.floor(position)) * (above - below);
        });
    return quantiles;
  }

  /** Bits that sort, as unsigned numbers, the way the doubles do. */
  private static long key(double value) {
    long bits = Double.doubleToLongBits(value);
    return bits < 0 ? ~bits : bits ^ Long.MIN_VALUE;
  }

  /** Finds ranks among the numbers whose keys start with {@code known} bits of a prefix. */
  private void select(
      SortedMap<Long, Double> wanted, long prefix, int known, long firstRank, long count) {
    if (known == Long.SIZE) {
      wanted.replaceAll(
          (rank, unused) ->
              Double.longBitsToDouble(prefix < 0 ? prefix ^ Long.MIN_VALUE : ~prefix));
      return;
    }
    DoublePredicate inside = value -> known == 0 || key(value) >>> (Long.SIZE - known) == prefix;
    if (count <= inMemory) {
      double[] kept = new double[(int) count];
      int[] size = {0};
      numbers.accept(
          value -> {
            if (inside.test(value)) {
              kept[size[0]++] = value;
            }
          });
      Arrays.sort(kept);
      wanted.replaceAll((rank, unused) -> kept[(int) (rank - firstRank)]);
      return;
    }
    long[] counts = new long[1 << RADIX_BITS];
    numbers.accept(
        value -> {
          if (inside.test(value)) {
            counts[(int) (key(value) << known >>> (Long.SIZE - RADIX_BITS))]++;
          }
        });
    long rank = firstRank;
    for (int digit = 0; digit < counts.length; rank += counts[digit++]) {
      if (counts[digit] > 0 && !wanted.subMap(rank, rank + counts[digit]).isEmpty()) {
        select(
            wanted.subMap(rank, rank + counts[digit]),
            prefix << RADIX_BITS | digit,
            known + RADIX_BITS,
            rank,
            counts[digit]);
      }
    }
  }
}
