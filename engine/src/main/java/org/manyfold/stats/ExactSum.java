package org.manyfold.stats;

import java.io.Serializable;
import java.math.BigInteger;
import java.util.Arrays;

/** A sum without rounding, so that the order of its terms and any grouping leave no trace. */
final class ExactSum implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int DIGIT_BITS = 32;
  private static final long DIGIT = (1L << DIGIT_BITS) - 1;

  /** A long takes 2^31 digits before it overflows. */
  private static final int ADDS_PER_CARRY = 1 << 30;

  /** Digit i has the weight 2^(32 (lowest + i)), and may be negative or wider than 32 bits. */
  private long[] digits = new long[0];

  private int lowest;
  private int adds;

  /** Adds {@code sign * magnitude * 2^exponent}, with the magnitude read as unsigned. */
  void add(int sign, long magnitude, int exponent) {
    int position = exponent >> 5;
    int shift = exponent & (DIGIT_BITS - 1);
    if (position < lowest || position + 3 > lowest + digits.length) {
      cover(position);
    }
    long upper = magnitude >>> (DIGIT_BITS - shift);
    int at = position - lowest;
    digits[at] += sign * ((magnitude << shift) & DIGIT);
    digits[at + 1] += sign * (upper & DIGIT);
    digits[at + 2] += sign * (upper >>> DIGIT_BITS);
    if (++adds == ADDS_PER_CARRY) {
      DyadicRational sum = value();
      Arrays.fill(digits, 0);
      adds = 0;
      add(sum);
    }
  }

  void add(DyadicRational term) {
    BigInteger rest = term.mantissa().abs();
    for (int exponent = term.exponent(); rest.signum() != 0; exponent += Long.SIZE) {
      add(term.mantissa().signum(), rest.longValue(), exponent);
      rest = rest.shiftRight(Long.SIZE);
    }
  }

  private void cover(int position) {
    int start = digits.length == 0 ? position : Math.min(lowest, position);
    int end = digits.length == 0 ? position + 3 : Math.max(lowest + digits.length, position + 3);
    long[] wider = new long[end - start];
    if (digits.length > 0) {
      System.arraycopy(digits, 0, wider, lowest - start, digits.length);
    }
    digits = wider;
    lowest = start;
  }

  DyadicRational value() {
    BigInteger sum = BigInteger.ZERO;
    for (int i = digits.length - 1; i >= 0; i--) {
      sum = sum.shiftLeft(DIGIT_BITS).add(BigInteger.valueOf(digits[i]));
    }
    int zeros = sum.getLowestSetBit();
    return zeros < 0
        ? new DyadicRational(sum, 0)
        : new DyadicRational(sum.shiftRight(zeros), lowest * DIGIT_BITS + zeros);
  }
}
