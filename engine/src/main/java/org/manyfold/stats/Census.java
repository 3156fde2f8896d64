package org.manyfold.stats;

import java.io.Serializable;
import java.util.Arrays;

/** What one pass finds in an interval of numbers: the numbers themselves, or their histogram. */
public final class Census implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int DIGIT_BITS = 12;

  /** The interval includes both ends, which are {@link #key keys}. */
  final long low;

  final long high;

  /** The rank of its least number. */
  final long firstRank;

  /** Whether it keeps the numbers. */
  final boolean keeps;

  /** A bin holds the keys that agree above so many bits, counted from {@link #low}. */
  final int shift;

  long least = Long.MAX_VALUE;
  long greatest = Long.MIN_VALUE;

  /** The keys, or else the count in each bin. */
  private long[] cells = new long[0];

  private int size;

  Census(long low, long high, long firstRank, boolean keeps) {
    this.low = low;
    this.high = high;
    this.firstRank = firstRank;
    this.keeps = keeps;
    shift = Math.max(0, Long.SIZE - Long.numberOfLeadingZeros(high - low) - DIGIT_BITS);
  }

  /** An integer that sorts the way the number does. */
  static long key(double value) {
    long bits = Double.doubleToRawLongBits(value);
    return bits < 0 ? bits ^ Long.MAX_VALUE : bits;
  }

  static double value(long key) {
    return Double.longBitsToDouble(key < 0 ? key ^ Long.MAX_VALUE : key);
  }

  /** Passes over what lies outside the interval, NaN included. */
  public void add(double value) {
    long key = key(value);
    if (low <= key && key <= high) {
      least = Math.min(least, key);
      greatest = Math.max(greatest, key);
      if (keeps) {
        keep(key);
      } else {
        counts()[(int) ((key - low) >>> shift)]++;
      }
    }
  }

  private void keep(long key) {
    if (size == cells.length) {
      cells = Arrays.copyOf(cells, 2 * size + 4);
    }
    cells[size++] = key;
  }

  /** Takes in a census of other numbers in the same interval. */
  public void add(Census other) {
    least = Math.min(least, other.least);
    greatest = Math.max(greatest, other.greatest);
    if (keeps) {
      Arrays.stream(other.cells, 0, other.size).forEach(this::keep);
    } else {
      Arrays.setAll(counts(), bin -> cells[bin] + other.counts()[bin]);
    }
  }

  long[] counts() {
    if (cells.length == 0) {
      cells = new long[1 << DIGIT_BITS];
    }
    return cells;
  }

  long[] sortedKeys() {
    Arrays.sort(cells, 0, size);
    return Arrays.copyOf(cells, size);
  }
}
