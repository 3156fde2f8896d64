package org.manyfold.stats;

import java.math.BigInteger;

/** The exact number {@code mantissa * 2^exponent}. */
record Binary(BigInteger mantissa, int exponent) {
  /** Bits of a quotient beyond those of a double, so that it is rounded once in effect. */
  private static final int QUOTIENT_BITS = 120;

  Binary times(Binary other) {
    return new Binary(mantissa.multiply(other.mantissa), exponent + other.exponent);
  }

  Binary minus(Binary other) {
    int common = Math.min(exponent, other.exponent);
    return new Binary(
        mantissa
            .shiftLeft(exponent - common)
            .subtract(other.mantissa.shiftLeft(other.exponent - common)),
        common);
  }

  double over(BigInteger divisor) {
    Binary quotient = quotient(divisor);
    return Math.scalb(quotient.mantissa.doubleValue(), quotient.exponent);
  }

  /** The root is in range even where the quotient is not. */
  double rootOver(BigInteger divisor) {
    Binary quotient = quotient(divisor);
    return Math.scalb(Math.sqrt(quotient.mantissa.doubleValue()), quotient.exponent / 2);
  }

  /** With an even exponent. */
  private Binary quotient(BigInteger divisor) {
    int shift = QUOTIENT_BITS + divisor.bitLength() - mantissa.bitLength();
    shift += (exponent - shift) & 1;
    return new Binary(mantissa.shiftLeft(shift).divide(divisor), exponent - shift);
  }
}
