package org.manyfold.stats;

import java.math.BigInteger;

/** The exact number {@code mantissa * 2^exponent}. */
record DyadicRational(BigInteger mantissa, int exponent) {
  /** Bits of a quotient beyond those of a double, so that it is rounded once in effect. */
  private static final int QUOTIENT_BITS = 120;

  DyadicRational times(DyadicRational other) {
    return new DyadicRational(mantissa.multiply(other.mantissa), exponent + other.exponent);
  }

  DyadicRational minus(DyadicRational other) {
    int common = Math.min(exponent, other.exponent);
    return new DyadicRational(
        mantissa
            .shiftLeft(exponent - common)
            .subtract(other.mantissa.shiftLeft(other.exponent - common)),
        common);
  }

  double over(BigInteger divisor) {
    DyadicRational quotient = quotient(divisor);
    return Math.scalb(quotient.mantissa.doubleValue(), quotient.exponent);
  }

  /** The root is in range even where the quotient is not. */
  double rootOver(BigInteger divisor) {
    DyadicRational quotient = quotient(divisor);
    return Math.scalb(Math.sqrt(quotient.mantissa.doubleValue()), quotient.exponent / 2);
  }

  /** With an even exponent. */
  private DyadicRational quotient(BigInteger divisor) {
    int shift = QUOTIENT_BITS + divisor.bitLength() - mantissa.bitLength();
    shift += (exponent - shift) & 1;
    return new DyadicRational(mantissa.shiftLeft(shift).divide(divisor), exponent - shift);
  }
}
