package org.manyfold.infer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.manyfold.stats.Estimate;
import org.manyfold.study.Study;
import org.manyfold.testing.InMemoryRun;

/** On fixed numbers, against sums written out. */
class DeltaMethodTest {
  private static final double[] VALUES = {-1, 0.5, -2, 3, 0.25, -0.75, 14, 1, 2, -3, 0.125, 1.5};

  private static Study study(String quantity) {
    return InMemoryRun.stub("derive: {d: \"" + quantity + "\"}");
  }

  private static DeltaMethod method(String quantity) {
    return new DeltaMethod(study(quantity).analysis().derived().get(0).expr());
  }

  private static Estimate estimate(String quantity, double... values) {
    return method(quantity).estimate(Samples.of(study(quantity), values));
  }

  /** Leaves out each value in turn. */
  private static double jackknife(ToDoubleFunction<double[]> statistic) {
    double[] each =
        IntStream.range(0, VALUES.length)
            .mapToDouble(
                out ->
                    statistic.applyAsDouble(
                        IntStream.range(0, VALUES.length)
                            .filter(i -> i != out)
                            .mapToDouble(i -> VALUES[i])
                            .toArray()))
            .toArray();
    return Math.sqrt((VALUES.length - 1) * StatUtils.populationVariance(each));
  }

  @Test
  void errorsAreTheJackknifesWithTheirCovariance() {
    assertThat(estimate("mean(m)", VALUES).se())
        .isCloseTo(jackknife(StatUtils::mean), within(1e-12));
    assertThat(estimate("var(m)", VALUES).se())
        .isCloseTo(jackknife(StatUtils::variance), within(1e-12));
    assertThat(estimate("sd(m)", VALUES).se())
        .isCloseTo(
            jackknife(StatUtils::variance) / 2 / Math.sqrt(StatUtils.variance(VALUES)),
            within(1e-12));
    assertThat(estimate("var(m) - 9*mean(m)", VALUES).se())
        .isCloseTo(
            jackknife(all -> StatUtils.variance(all) - 9 * StatUtils.mean(all)), within(1e-12));
    assertThat(estimate("3*p(win)", VALUES).se())
        .isCloseTo(3 * Math.sqrt(8 * 4 / 1728.0), within(1e-12));
  }

  @Test
  void aMissingValueCountsForProbabilitiesAlone() {
    double[] more =
        DoubleStream.concat(DoubleStream.of(VALUES), DoubleStream.of(Double.NaN)).toArray();
    assertThat(estimate("var(m)", more).se())
        .isCloseTo(estimate("var(m)", VALUES).se(), within(1e-12));
    assertThat(estimate("p(win)", more).se()).isCloseTo(Math.sqrt(8 * 5 / 2197.0), within(1e-12));
  }

  /** Satterthwaite's are 2n over the kurtosis less one, and at most n - 1. */
  @ParameterizedTest
  @CsvSource({"14", "8", "5", "2"})
  void anOutlierCostsDegreesOfFreedom(double outlier) {
    double[] values = DoubleStream.of(VALUES).map(value -> value == 14 ? outlier : value).toArray();
    double mean = StatUtils.mean(values);
    double kurtosis =
        DoubleStream.of(values).map(value -> Math.pow(value - mean, 4)).average().orElseThrow()
            / Math.pow(StatUtils.populationVariance(values), 2);
    double freedom = Math.floor(Math.min(11, 24 / (kurtosis - 1)));
    Estimate estimate = estimate("mean(m)", values);
    assertThat(estimate.halfWidth() / estimate.se())
        .isCloseTo(new TDistribution(freedom).inverseCumulativeProbability(0.975), within(1e-6));
  }

  @Test
  void equalInfluencesKeepAllDegreesOfFreedom() {
    Estimate estimate = estimate("mean(m)", -2, 2, -2, 2);
    assertThat(estimate.halfWidth() / estimate.se()).isCloseTo(3.1824463, within(1e-6));
  }

  @Test
  void whatHasNoErrorSaysSo() {
    assertThat(estimate("2*pi", VALUES))
        .isEqualTo(new Estimate(2 * Math.PI, 0, 2 * Math.PI, 2 * Math.PI));
    assertThat(estimate("1/p(diverged)", VALUES).value()).isNaN();
    assertThat(estimate("mean(m) > 0", VALUES).se()).isNaN();
    assertThat(estimate("var(m)", 1, 2).se()).isNaN();
  }

  @Test
  void aFunctionOfOneProbabilityHasTheImageOfItsInterval() {
    for (int count : new int[] {0, 5, 20}) {
      Estimate share = Estimate.wilson(count, 50);
      Estimate square = estimate("p(win)^2", Samples.hits(count, 50));
      assertThat(square.low()).isCloseTo(share.low() * share.low(), within(1e-15));
      assertThat(square.high()).isCloseTo(share.high() * share.high(), within(1e-15));
    }
  }

  @ParameterizedTest
  @CsvSource({"9, true", "10, false", "990, false", "991, true"})
  void besideOthersOnlyARareProbabilityWidensTheInterval(int count, boolean rare) {
    Estimate sum = estimate("p(win) + 0*var(m)", Samples.hits(count, 1000));
    assertThat(Math.abs(sum.low() + sum.high() - 2 * sum.value()) > 1e-12).isEqualTo(rare);
  }

  @Test
  void theLinearisationKnowsItsSlopesAndItsSideOfAPole() {
    String quantity = "p(win)/(mean(m) - 2) + 1/(p(win) - 1)";
    DeltaMethod.Linearised linear = method(quantity).linearise(Samples.of(study(quantity), -1, 3));
    assertThat(linear.steepest()).isEqualTo(5);
    assertThat(linear.reach(statistic -> 2)).isEqualTo(11);
    assertThat(linear.denominatorSign()).isEqualTo(1);
    assertThat(method(quantity).linearise(Samples.of(study(quantity), -1, 7)).denominatorSign())
        .isEqualTo(-1);
    assertThat(method(quantity).isOfProbabilities()).isFalse();
    assertThat(method("1/p(win)").isOfProbabilities()).isTrue();
  }
}
