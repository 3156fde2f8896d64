package org.manyfold.infer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.manyfold.testing.InMemoryRun;

/**
 * The samples are quantiles of Pareto's law in a fixed shuffle, so no test here fails by chance.
 */
class HeavyTailTest {
  private static double[] pareto(double shape, int runs) {
    return IntStream.range(0, runs)
        .mapToDouble(i -> Math.pow((i * 7919L % runs + 0.5) / runs, -shape))
        .toArray();
  }

  private static Optional<HeavyTail> tail(double[] values, double alarm) {
    PointStatistics point = Samples.of(InMemoryRun.stub(""), values);
    double[] range = point.quantiles(0, 1).get(0);
    return HeavyTail.of(point, 0, range[0], range[1]).filter(tail -> tail.isSignificant(alarm));
  }

  @ParameterizedTest
  @CsvSource({"1, 0", "-1, 0", "1e-9, 0", "-1e9, 0", "1, -1e5", "-1, 1e5"})
  void isFoundOnEitherSideInAnyUnitWithTheShareOfTheFarthestRun(double unit, double origin) {
    double[] plain = pareto(1, 2000);
    double share =
        Math.pow(StatUtils.max(plain) - StatUtils.mean(plain), 2)
            / (1999 * StatUtils.variance(plain));
    double[] values =
        DoubleStream.concat(
                DoubleStream.of(Double.NaN),
                DoubleStream.of(plain).map(value -> origin + unit * value))
            .toArray();
    assertThat(tail(values, 0.005).orElseThrow().share()).isCloseTo(share, within(1e-9));
  }

  /** Of 10,000 runs the 300 largest count. The limit is then 0.35 + 1.35 z / sqrt(300), or 0.55. */
  @ParameterizedTest
  @CsvSource({"0.53, 0.1, false", "0.57, 0.1, true", "0.66, 1e-5, false", "0.71, 1e-5, true"})
  void theShapeHasToBeSignificant(double shape, double alarm, boolean heavy) {
    assertThat(tail(pareto(shape, 10_000), alarm).isPresent()).isEqualTo(heavy);
  }

  @Test
  void takesFiftyRunsASpreadThatMattersAndATailWithoutTies() {
    assertThat(tail(pareto(4, 50), 0.005)).isPresent();
    assertThat(tail(pareto(4, 49), 0.005)).isEmpty();
    assertThat(tail(DoubleStream.of(pareto(1, 2000)).map(value -> 1e12 + value).toArray(), 0.005))
        .isEmpty();
    assertThat(
            tail(
                DoubleStream.of(pareto(1, 2000))
                    .map(value -> value > 300 ? value : 1 + 1e-10 * value)
                    .toArray(),
                0.005))
        .isEmpty();
  }
}
