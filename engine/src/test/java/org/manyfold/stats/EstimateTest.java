package org.manyfold.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The reference values are from mpmath. */
class EstimateTest {
  @ParameterizedTest
  @CsvSource({
    "1, 12.706204736175",
    "2.9, 4.3026527297495",
    "9, 2.2621571627982",
    "1000, 1.9623390808264",
    "1001, 1.9623367052809",
    "2500, 1.9609133447956",
    "100000, 1.9599877075346"
  })
  void studentsIntervalHasItsQuantile(double freedom, double quantile) {
    Estimate estimate = Estimate.student(5, 2, freedom);
    assertThat(new double[] {estimate.low(), estimate.high(), estimate.halfWidth()})
        .containsExactly(
            new double[] {5 - 2 * quantile, 5 + 2 * quantile, 2 * quantile}, within(1e-9));
  }

  @Test
  void oneSampleHasNoInterval() {
    assertThat(Estimate.student(5, 2, 0).high()).isNaN();
  }

  /** The ends are the shares from which the observed one lies 1.96 standard errors away. */
  @ParameterizedTest
  @CsvSource({"0, 10", "1, 10", "80, 400", "399, 400", "7, 7"})
  void wilsonsIntervalInvertsTheScoreTest(long count, long samples) {
    Estimate estimate = Estimate.wilson(count, samples);
    double share = (double) count / samples;
    for (double end : new double[] {estimate.low(), estimate.high()}) {
      assertThat(Math.abs(end - share))
          .isCloseTo(1.959963984540054 * Math.sqrt(end * (1 - end) / samples), within(1e-14));
    }
    assertThat(estimate.low()).isLessThan(estimate.high());
    assertThat(estimate.se()).isCloseTo(Math.sqrt(share * (1 - share) / samples), within(1e-16));
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "1, 0.0512933", "2, 0.3553615", "3, 0.8176914"})
  void upToThreeEventsWidenItToPoissonsLimit(long count, double limit) {
    assertThat(1000 * Estimate.widenedWilson(count, 1000).low()).isCloseTo(limit, within(1e-6));
    assertThat(1000 * Estimate.widenedWilson(1000 - count, 1000).high())
        .isCloseTo(1000 - limit, within(1e-6));
    assertThat(Estimate.widenedWilson(4 + count, 1000)).isEqualTo(Estimate.wilson(4 + count, 1000));
  }
}
