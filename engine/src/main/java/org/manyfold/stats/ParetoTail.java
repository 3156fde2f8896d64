package org.manyfold.stats;

import java.util.Arrays;

/**
 * The shape of the generalised Pareto distribution that fits the largest values of a sample, by the
 * method of Zhang and Stephens (2009, Technometrics 51, 316). From 1/2 on there is no variance, and
 * from 1 on no mean.
 */
public final class ParetoTail {
  private ParetoTail() {}

  /** From positive excesses over a threshold, in ascending order. */
  public static double shape(double[] excesses) {
    int n = excesses.length;
    int count = 30 + (int) Math.sqrt(n);
    double quartile = excesses[Math.max(0, (int) (n / 4.0 + 0.5) - 1)];
    double[] rates = new double[count];
    double[] likelihoods = new double[count];
    for (int j = 0; j < count; j++) {
      rates[j] = 1 / excesses[n - 1] + (1 - Math.sqrt(count / (j + 0.5))) / (3 * quartile);
      double shape = shape(excesses, rates[j]);
      likelihoods[j] = n * (StrictMath.log(-rates[j] / shape) - shape - 1);
    }
    double best = Arrays.stream(likelihoods).filter(Double::isFinite).max().orElse(0);
    double weights = 0;
    double rate = 0;
    for (int j = 0; j < count; j++) {
      double weight = Double.isFinite(likelihoods[j]) ? StrictMath.exp(likelihoods[j] - best) : 0;
      weights += weight;
      rate += weight * rates[j];
    }
    return shape(excesses, rate / weights);
  }

  private static double shape(double[] excesses, double rate) {
    double sum = 0;
    for (double excess : excesses) {
      sum += StrictMath.log1p(-rate * excess);
    }
    return sum / excesses.length;
  }
}
