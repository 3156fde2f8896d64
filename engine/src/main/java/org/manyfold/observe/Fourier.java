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
  private final int length;
  private double @Nullable [][] chirp;
  private double @Nullable [][] filter;

  Fourier(int length) {
    this.length = length;
  }

  /** Adds the squared amplitudes of the first frequencies above zero to {@code sums}. */
  void addSquaredAmplitudes(double[] signal, double[] sums, int offset, int frequencies) {
    double mean = Arrays.stream(signal, 0, length).reduce(0, Double::sum) / length;
    double[][] data =
        Integer.bitCount(length) == 1 ? direct(signal, mean) : convolved(signal, mean);
    for (int k = 1; k <= frequencies; k++) {
      sums[offset + k - 1] += data[0][k] * data[0][k] + data[1][k] * data[1][k];
    }
  }

  private double[][] direct(double[] signal, double mean) {
    double[][] data = new double[2][length];
    Arrays.setAll(data[0], n -> signal[n] - mean);
    return transform(data, TransformType.FORWARD);
  }

  /** The transform up to a phase at each frequency. */
  private double[][] convolved(double[] signal, double mean) {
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
      data[0][n] = (signal[n] - mean) * chirp[0][n];
      data[1][n] = (mean - signal[n]) * chirp[1][n];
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
