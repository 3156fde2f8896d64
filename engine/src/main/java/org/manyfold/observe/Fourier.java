package org.manyfold.observe;

import java.util.Arrays;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;
import org.jspecify.annotations.Nullable;

/**
 * The discrete Fourier transform of any length, as a convolution (Bluestein 1970). The library's
 * transform takes powers of two only, but has tabulated roots and so the same bits on every JDK.
 */
final class Fourier {
  /** The mean square of Hann's window. */
  static final double HANN_POWER = 3.0 / 8;

  private final int length;
  private final double[] window;
  private double @Nullable [][] chirp;
  private double @Nullable [][] filter;

  Fourier(int length, boolean hann) {
    this.length = length;
    window = new double[hann ? length : 0];
    Arrays.setAll(
        window, n -> (1 - StrictMath.cos(2 * Math.PI * n / length)) / (2 * Math.sqrt(HANN_POWER)));
  }

  /** Adds the squared amplitudes of the first frequencies above zero to {@code sums}. */
  void addSquaredAmplitudes(double[] signal, double[] sums, int offset, int frequencies) {
    double mean = Arrays.stream(signal, 0, length).reduce(0, Double::sum) / length;
    double[] centred = new double[length];
    Arrays.setAll(centred, n -> (signal[n] - mean) * (window.length == 0 ? 1 : window[n]));
    double[][] data =
        Integer.bitCount(length) == 1
            ? transform(new double[][] {centred, new double[length]}, TransformType.FORWARD)
            : convolved(centred);
    for (int k = 1; k <= frequencies; k++) {
      sums[offset + k - 1] += data[0][k] * data[0][k] + data[1][k] * data[1][k];
    }
  }

  /** The transform up to a phase at each frequency. */
  private double[][] convolved(double[] signal) {
    int padded = Integer.highestOneBit(2 * length - 1) * 2;
    if (chirp == null || filter == null) {
      chirp = new double[2][length];
      filter = new double[2][padded];
      for (int n = 0; n < length; n++) {
        double angle = Math.PI * ((long) n * n % (2L * length)) / length;
        chirp[0][n] = StrictMath.cos(angle);
        chirp[1][n] = StrictMath.sin(angle);
        for (int part = 0; part < 2; part++) {
          filter[part][n] = chirp[part][n];
          filter[part][(padded - n) % padded] = chirp[part][n];
        }
      }
      transform(filter, TransformType.FORWARD);
    }
    double[][] data = new double[2][padded];
    for (int n = 0; n < length; n++) {
      data[0][n] = signal[n] * chirp[0][n];
      data[1][n] = -signal[n] * chirp[1][n];
    }
    transform(data, TransformType.FORWARD);
    for (int k = 0; k < padded; k++) {
      double real = data[0][k] * filter[0][k] - data[1][k] * filter[1][k];
      data[1][k] = data[0][k] * filter[1][k] + data[1][k] * filter[0][k];
      data[0][k] = real;
    }
    return transform(data, TransformType.INVERSE);
  }

  private static double[][] transform(double[][] data, TransformType direction) {
    FastFourierTransformer.transformInPlace(data, DftNormalization.STANDARD, direction);
    return data;
  }
}
