package org.manyfold.simd;

import org.jspecify.annotations.Nullable;

/**
 * Exponentials, logarithms and powers from exactly specified instructions. The JDK's own are not
 * specified to the bit. Polynomials are Chebyshev fits on the reduced range.
 */
public final class Elementary {
  /** Adding this rounds to an integer and leaves that integer in the low bits. */
  static final double ROUNDER = 0x1.8p52;

  private static final double BIASED_ROUNDER = ROUNDER + Double.MAX_EXPONENT;
  private static final int MANTISSA_BITS = 52;
  private static final long MANTISSA = (1L << MANTISSA_BITS) - 1;
  private static final long ROOT_HALF = Double.doubleToLongBits(Math.sqrt(0.5));
  private static final long ONE = Double.doubleToLongBits(1);
  private static final double LOG2_E = 1.4426950408889634;

  /** Its square is lost beside it. */
  static final double TINY = 1e-17;

  /** The first 40 bits of ln 2, so that a product with an exponent is exact. */
  private static final double LN2_HIGH = 0.6931471805592082;

  private static final double LN2_LOW = 7.371002565167799e-13;
  private static final double LOG10_E_HIGH = 0.4342944819032518;
  private static final double LOG10_E_LOW = 1.098319650216765e-17;

  /** (exp(r) - 1 - r) / r^2 for |r| up to ln 2 / 2. */
  private static final double[] EXP = {
    0.5000000000000001, 0.16666666666666669, 0.04166666666662413, 0.008333333333330062,
    0.0013888888917213717, 0.00019841269863053618, 2.4801521295954376e-05, 2.7557268459997064e-06,
    2.7620088445409746e-07, 2.510038549551032e-08
  };

  /** (2 atanh(s) / s - 2) / s^2 in powers of s^2, for |s| up to 3 - 2 sqrt 2. */
  private static final double[] ATANH = {
    0.666666666666667,
    0.39999999999899444,
    0.2857142862600327,
    0.22222211130259878,
    0.18182889455674947,
    0.15331710618210773,
    0.14616585424888623
  };

  /** A number as 2^exponent (1 + fraction), with 1 + fraction between sqrt(1/2) and sqrt 2. */
  private record Split(Value exponent, Value fraction) {}

  /** A number to about twice the precision of a double. */
  private record Wide(Value high, Value low) {}

  private Elementary() {}

  /** Evaluates even and odd powers side by side, which halves the chain of dependent steps. */
  static Value polynomial(Value x, double[] coefficients) {
    Value square = x.times(x);
    Value[] halves = new Value[2];
    for (int power = coefficients.length - 1; power >= 0; power--) {
      Value coefficient = x.constant(coefficients[power]);
      Value above = halves[power % 2];
      halves[power % 2] = above == null ? coefficient : above.fma(square, coefficient);
    }
    return halves[1].fma(x, halves[0]);
  }

  public static Value exp(Value x) {
    return exp(x, null);
  }

  /** Of the sum of a number and a far smaller one. */
  static Value exp(Value high, @Nullable Value low) {
    Value x = high.ifLess(-746, high.constant(-746), high);
    x = x.constant(710).ifLess(x, x.constant(710), x);
    double twiceBiased = BIASED_ROUNDER + Double.MAX_EXPONENT;
    Value rounded = x.fma(LOG2_E, x.constant(twiceBiased));
    // Two factors reach subnormal results and overflow correctly.
    Value half = rounded.bits().shiftRight(1).shiftLeft(MANTISSA_BITS);
    Value first = half.asDouble();
    Value second = rounded.bits().shiftLeft(MANTISSA_BITS).minus(half).asDouble();
    Value r = reduce(x, rounded.plus(-twiceBiased));
    return expm1Reduced(low == null ? r : r.plus(low)).fma(first, first).times(second);
  }

  private static Value reduce(Value x, Value k) {
    return k.fma(-LN2_LOW, k.fma(-LN2_HIGH, x));
  }

  private static Value expm1Reduced(Value r) {
    return polynomial(r, EXP).fma(r.times(r), r);
  }

  private static Value powerOfTwo(Value biasedAndRounded) {
    return biasedAndRounded.bits().shiftLeft(MANTISSA_BITS).asDouble();
  }

  public static Value expm1(Value x) {
    Value result = halfExpm1(x.ifLess(-40, x.constant(-40), x)).times(2);
    return x.abs().ifLess(TINY, x, result);
  }

  /** Halved, so that it lasts as long as the hyperbolic functions do. */
  private static Value halfExpm1(Value any) {
    Value x = any.constant(710.6).ifLess(any, any.constant(710.6), any);
    Value rounded = x.fma(LOG2_E, x.constant(BIASED_ROUNDER - 2));
    Value quarter = powerOfTwo(rounded);
    return expm1Reduced(reduce(x, rounded.plus(2 - BIASED_ROUNDER)))
        .fma(quarter, quarter.plus(-0.25))
        .times(2);
  }

  public static Value sinh(Value x) {
    Value half = halfExpm1(x.abs());
    Value capped = half.ifLess(1 / TINY, half, x.constant(1 / TINY));
    Value size = capped.over(capped.plus(0.5)).fma(0.5, half);
    return x.abs().ifLess(TINY, x, x.ifLess(0, size.negate(), size));
  }

  public static Value cosh(Value x) {
    Value half = halfExpm1(x.abs()).plus(0.5);
    return half.plus(x.constant(0.25).over(half));
  }

  public static Value tanh(Value x) {
    Value size = x.abs();
    Value twice = x.constant(20).ifLess(size, x.constant(20), size).times(2);
    Value rounded = twice.fma(LOG2_E, x.constant(BIASED_ROUNDER));
    Value scale = powerOfTwo(rounded);
    Value expm1 =
        expm1Reduced(reduce(twice, rounded.plus(-BIASED_ROUNDER))).fma(scale, scale.plus(-1));
    Value result = expm1.over(expm1.plus(2));
    return x.ifLess(0, result.negate(), result);
  }

  /** The logarithm of a positive number that is neither subnormal nor infinite. */
  public static Value logOfNormal(Value x) {
    return log(split(x));
  }

  public static Value log(Value x) {
    return withLogSpecials(x, log(splitAny(x)));
  }

  private static Value log(Split x) {
    Value f = x.fraction();
    Value s = f.over(f.plus(2));
    Value z = s.times(s);
    Value small = polynomial(z, ATANH).times(z).minus(f).fma(s, x.exponent().times(LN2_LOW));
    return x.exponent().fma(LN2_HIGH, small.plus(f));
  }

  public static Value log1p(Value x) {
    Value sum = x.plus(1);
    Value lost = x.minus(sum.plus(-1));
    return withLogSpecials(sum, log(split(sum)).plus(lost.over(sum)));
  }

  /** Exact for powers of two. */
  public static Value log2(Value x) {
    Split parts = splitAny(x);
    Value rest = log(new Split(x.constant(0), parts.fraction()));
    return withLogSpecials(x, rest.fma(LOG2_E, parts.exponent()));
  }

  public static Value log10(Value x) {
    Wide log = wideLog(x);
    Value small = log.low().fma(LOG10_E_HIGH, log.high().times(LOG10_E_LOW));
    return withLogSpecials(x, log.high().fma(LOG10_E_HIGH, small));
  }

  private static Value withLogSpecials(Value x, Value log) {
    Value notPositive = x.ifZero(x.constant(Double.NEGATIVE_INFINITY), x.constant(Double.NaN));
    Value positive = x.ifLess(Double.POSITIVE_INFINITY, log, x);
    return x.constant(0).ifLess(x, positive, notPositive);
  }

  private static Split split(Value x) {
    Value shifted = x.bits().plusInteger(ONE - ROOT_HALF);
    Value exponent = biasedExponent(shifted).plus(-0x1p52 - Double.MAX_EXPONENT);
    return new Split(exponent, shifted.and(MANTISSA).plusInteger(ROOT_HALF).asDouble().plus(-1));
  }

  /** 2^52 plus the exponent field, as AVX2 cannot convert longs to doubles. */
  private static Value biasedExponent(Value bits) {
    return bits.shiftRight(MANTISSA_BITS).or(Double.doubleToLongBits(0x1p52)).asDouble();
  }

  private static Split splitAny(Value x) {
    Split scaled = split(x.ifLess(Double.MIN_NORMAL, x.times(0x1p54), x));
    Value exponent = scaled.exponent();
    return new Split(x.ifLess(Double.MIN_NORMAL, exponent.plus(-54), exponent), scaled.fraction());
  }

  private static Wide wideLog(Value x) {
    Split parts = splitAny(x);
    Value f = parts.fraction();
    Value twice = f.plus(f).over(f.plus(2));
    Value s = twice.times(0.5);
    Value z = s.times(s);
    // What the division lost: 2f - twice (2 + f), divided by 2 + f, which is 2 / (1 - s).
    Value lost = s.negate().fma(f, f.minus(twice));
    Value tail = polynomial(z, ATANH).times(z).minus(lost).fma(s, lost);
    Value whole = parts.exponent().times(LN2_HIGH);
    Value sum = whole.plus(twice);
    Value rest = parts.exponent().fma(LN2_LOW, whole.minus(sum).plus(twice).plus(tail));
    Value high = sum.plus(rest);
    return new Wide(high, sum.minus(high).plus(rest));
  }

  /** The power of a base that is not negative. */
  public static Value powOfMagnitude(Value base, Value exponent) {
    Wide log = wideLog(base);
    Value high = withLogSpecials(base, log.high());
    Value product = exponent.times(high);
    Value low = exponent.fma(log.low(), exponent.fma(high, product.negate()));
    return exp(product, product.abs().ifLess(1000, low, base.constant(0)));
  }

  public static Value pow(Value base, Value exponent) {
    Value magnitude = powOfMagnitude(base.abs(), exponent);
    Value half = exponent.times(0.5);
    Value sign = floor(half).ifEqual(half, base.constant(1), base.constant(-1));
    sign = floor(exponent).ifEqual(exponent, sign, base.constant(Double.NaN));
    return exponent.ifZero(base.constant(1), base.ifLess(0, magnitude.times(sign), magnitude));
  }

  public static Value floor(Value x) {
    Value shift = x.ifLess(0, x.constant(-0x1p52), x.constant(0x1p52));
    Value nearest = x.plus(shift).minus(shift);
    return x.abs().ifLess(0x1p52, x.ifLess(nearest, nearest.plus(-1), nearest), x);
  }

  /** Scales by a power of two, so that no square leaves the range of doubles. */
  public static Value hypot(Value a, Value b) {
    Value larger = a.abs().max(b.abs());
    Value scale =
        larger.ifLess(
            0x1p-500,
            a.constant(0x1p600),
            larger.ifLess(0x1p500, a.constant(1), a.constant(0x1p-600)));
    Value big = larger.times(scale);
    Value small = a.abs().min(b.abs()).times(scale);
    return big.fma(big, small.times(small)).sqrt().over(scale);
  }

  /** The binary exponent of a positive number; -1023 for zero and subnormals. */
  public static Value exponent(Value x) {
    return biasedExponent(x.bits()).plus(-0x1p52 - Double.MAX_EXPONENT);
  }

  /** Two to the power of an integer from -1022 to 1023. */
  public static Value twoTo(Value integer) {
    return powerOfTwo(integer.plus(BIASED_ROUNDER));
  }
}
