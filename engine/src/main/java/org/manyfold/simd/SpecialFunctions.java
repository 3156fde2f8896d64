package org.manyfold.simd;

/**
 * The error and gamma functions from exactly specified instructions. Polynomials are Chebyshev
 * fits.
 */
public final class SpecialFunctions {
  /** erf(x) / x - 1 in powers of x^2, for |x| up to 1. */
  private static final double[] ERF = {
    0.12837916709551256,
    -0.37612638903183543,
    0.11283791670945006,
    -0.02686617064323777,
    0.0052239776071164225,
    -0.0008548325975389692,
    0.00012055294904839707,
    -1.492473690741966e-05,
    1.6447424703317362e-06,
    -1.6208483801871705e-07,
    1.3720064546777686e-08,
    -7.795898827002142e-10
  };

  /** Beyond it erfc is below the smallest double. */
  private static final double ERFC_END = 28;

  /** (1 + 2x) exp(x^2) erfc(x) in powers of (x - 4) / (x + 4). */
  private static final double[] ERFC = {
    1.2329951186255526,
    -0.1396211168405629,
    0.01537965210262074,
    0.06809705425473732,
    -0.10103906603635213,
    0.09373283499679412,
    -0.06633036581152939,
    0.03716751556249286,
    -0.016197734059115006,
    0.005031969755895426,
    -0.00075777334141333,
    -0.00019925550755614952,
    0.000150622243948303,
    -2.4403169244974074e-05,
    -1.1224789135154701e-05,
    5.7178872846321855e-06,
    3.0135049944875397e-07,
    -8.351619688696847e-07,
    6.270727157198311e-08,
    1.1534943745754157e-07,
    -7.71541861441783e-09,
    -1.3670989863347383e-08,
    -1.8206098680308682e-09
  };

  /** lgamma(2 + f) / f, for |f| up to 1/2. */
  private static final double[] LGAMMA = {
    0.42278433509846713,
    0.32246703342411326,
    -0.0673523010531981,
    0.02058080842778038,
    -0.0073855510286719986,
    0.002890510331034267,
    -0.0011927539118428156,
    0.0005096695154115458,
    -0.00022315475400520507,
    9.945767355819498e-05,
    -4.49263133791557e-05,
    2.0505590755833454e-05,
    -9.438715099211532e-06,
    4.38470440459836e-06,
    -2.0439048107029907e-06,
    9.200527894968101e-07,
    -4.3252393445604814e-07,
    2.78740805211359e-07,
    -1.3219945666117874e-07
  };

  /** Stirling's series times x, in powers of 1 / x^2. */
  private static final double[] STIRLING = {
    0.08333333333333333,
    -0.002777777777777778,
    0.0007936507936507937,
    -0.0005952380952380953,
    0.0008417508417508417,
    -0.0019175269175269176,
    0.00641025641025641,
    -0.029550653594771242
  };

  private static final int STIRLING_FROM = 9;

  /** (ln(2 pi) - 1) / 2. */
  private static final double STIRLING_CONSTANT = 0.4189385332046727;

  private SpecialFunctions() {}

  public static Value erf(Value x) {
    Value near = Elementary.polynomial(x.times(x), ERF).fma(x, x);
    Value far = x.constant(1).minus(tail(x.abs()));
    return x.abs().ifLess(1, near, x.ifLess(0, far.negate(), far));
  }

  public static Value erfc(Value x) {
    Value tail = tail(x.abs());
    return x.ifZero(x.constant(1), x.ifLess(0, x.constant(2).minus(tail), tail));
  }

  private static Value tail(Value size) {
    Value x = size.min(size.constant(ERFC_END));
    Value minusSquare = x.times(x).negate();
    // The rounding of the square would cost up to three digits of its exponential.
    Value gaussian = Elementary.exp(minusSquare, x.fma(x, minusSquare).negate());
    return Elementary.polynomial(x.plus(-4).over(x.plus(4)), ERFC)
        .over(x.fma(2, x.constant(1)))
        .times(gaussian);
  }

  /** The logarithm of the size of the gamma function; by Euler's reflection below zero. */
  public static Value lgamma(Value x) {
    Value size = x.abs();
    Value whole = Elementary.floor(size.plus(Math.nextDown(0.5)));
    Value direct = lgammaOfPositive(size, whole);
    Value sine = Trigonometry.sin(size.minus(whole).abs().times(Math.PI));
    Value reflected = Elementary.log(sine.times(size).times(1 / Math.PI)).negate().minus(direct);
    return x.ifLess(-Elementary.TINY, reflected, direct);
  }

  /** A small argument is taken to near 2 by the recurrence. One logarithm serves all cases. */
  private static Value lgammaOfPositive(Value x, Value nearestWhole) {
    Value f = x.minus(nearestWhole);
    Value factors = nearestWhole.ifZero(x.fma(x, x), nearestWhole.ifLess(2, x, x.constant(1)));
    for (int k = 2; k < STIRLING_FROM - 1; k++) {
      factors = x.constant(k).ifLess(nearestWhole, factors.times(f.plus(k)), factors);
    }
    Value log = Elementary.log(nearestWhole.ifLess(STIRLING_FROM, factors, x));
    Value small =
        Elementary.polynomial(f, LGAMMA).fma(f, nearestWhole.ifLess(2, log.negate(), log));
    Value inverse = x.constant(1).over(x);
    Value series =
        Elementary.polynomial(inverse.times(inverse), STIRLING)
            .fma(inverse, x.constant(STIRLING_CONSTANT));
    return nearestWhole.ifLess(STIRLING_FROM, small, x.plus(-0.5).fma(log.plus(-1), series));
  }
}
