package org.manyfold.infer;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.manyfold.stats.Estimate;

/**
 * How often the intervals of derived quantities hold the truth. A case fails below 93%, which is 4
 * standard errors under 95%: a false alarm has a chance of 3e-5 for an interval that is exact.
 */
class CoverageTest {
  private static final int REPETITIONS = 2000;

  private static double[] draw(String law, UniformRandomProvider random) {
    ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
    double x = normal.sample();
    double y = normal.sample();
    return switch (law) {
      case "normal" -> new double[] {x, 0.6 * x + 0.8 * y};
      case "tight" -> new double[] {x, 0.99 * x + Math.sqrt(1 - 0.99 * 0.99) * y};
      case "lognormal" -> new double[] {Math.exp(2 * x)};
      // Uncorrelated but dependent: the normal theory's error is too small by the root of 3.
      case "product" -> new double[] {x, x * y};
      case "skewed" -> {
        double wait = -Math.log1p(-random.nextDouble());
        yield new double[] {wait, wait - Math.log1p(-random.nextDouble())};
      }
      // At this mean, 3 or less has a chance of 0.494, and the median is 4 by a hair.
      case "counts" -> new double[] {PoissonSampler.of(random, 3.7).sample()};
      case "rare" -> new double[] {x > 2 ? 1 : 0, y > 2 ? 1 : 0};
      default -> throw new IllegalArgumentException(law);
    };
  }

  /** The last column bounds the coverage from above, so that no needlessly wide interval passes. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          median(a)                             | lognormal | 30  | 1         | 0.985
          quantile(a, 0.05)                     | lognormal | 200 | 0.0372648 | 0.99
          log(quantile(a, 0.9))                 | lognormal | 200 | 2.563103  | 0.985
          quantile(a, 0.75) - quantile(a, 0.25) | normal    | 200 | 1.348980  | 0.985
          median(a) - median(b)                 | normal    | 200 | 0         | 0.985
          mean(a) - median(a)                   | skewed    | 200 | 0.306853  | 0.985
          median(a)                             | counts    | 200 | 4         | 1
          quantile(a, 0.75) - median(a)         | counts    | 200 | 1         | 1
          median(a) - mean(a)                   | counts    | 200 | 0.3       | 1
          corr(a, b)                            | normal    | 30  | 0.6       | 0.985
          corr(a, b)                            | tight     | 30  | 0.99      | 0.985
          corr(a, b)                            | product   | 200 | 0         | 0.985
          corr(a, b)                            | skewed    | 200 | 0.707107  | 0.985
          corr(a, b)                            | rare      | 200 | 0         | 1
          cov(a, b)                             | normal    | 200 | 0.6       | 0.985
          cov(a, b)                             | product   | 200 | 0         | 0.985
          mean(b, given=win)                    | normal    | 100 | 0.478731  | 0.975
          var(b, given=win)                     | normal    | 400 | 0.770817  | 0.975
          sd(b, given=win)                      | normal    | 400 | 0.877962  | 0.975
          median(a, given=win)                  | normal    | 100 | 0.674490  | 0.985
          corr(a, b, given=win)                 | normal    | 200 | 0.411961  | 0.985
          p(win, given=win or lose)             | normal    | 100 | 0.759123  | 0.975
          mean(a, given=win) - mean(a)          | normal    | 200 | 0.797885  | 0.975
          """)
  void anIntervalHoldsTheTruth(String formula, String law, int runs, double truth, double most) {
    PairedSamples samples = new PairedSamples(formula);
    UniformRandomProvider random = new SplitMix64(1L);
    int covered = 0;
    for (int i = 0; i < REPETITIONS; i++) {
      Estimate estimate =
          samples.estimate(
              Stream.generate(() -> draw(law, random)).limit(runs).toArray(double[][]::new));
      covered += estimate.low() <= truth && truth <= estimate.high() ? 1 : 0;
    }
    assertThat((double) covered / REPETITIONS).isBetween(0.93, most);
  }
}
