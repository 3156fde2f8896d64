package org.manyfold.frontend;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.manyfold.testing.InMemoryRun;

class SweepsTest {
  private static double[] values(String sweep, int position) {
    return InMemoryRun.stub("sweep: " + sweep).sweep().points().stream()
        .mapToDouble(point -> point.value(position))
        .toArray();
  }

  @Test
  void rangesGiveTheNumbersThatOneWouldType() {
    assertThat(values("{a: {from: 0, to: 0.5, step: 0.1}}", 0))
        .containsExactly(0, 0.1, 0.2, 0.3, 0.4, 0.5);
    assertThat(values("{a: {from: 1e-14, to: 1e-11, count: 4, scale: log}}", 0))
        .containsExactly(1e-14, 1e-13, 1e-12, 1e-11);
    assertThat(values("{a: [1, 2], copy: [3, 4]}", 1)).containsExactly(3, 4, 3, 4);
  }

  @ParameterizedTest
  @ValueSource(strings = {"sobol", "latin-hypercube"})
  void aDesignPutsOnePointInEachSliceOfLinearAndLogRanges(String design) {
    String sweep =
        "{design: "
            + design
            + ", points: 64, ranges: {a: [1, 2], copy: {from: 1e-4, to: 1, scale: log}}}";
    assertThat(
            Arrays.stream(values(sweep, 0))
                .mapToInt(a -> (int) (64 * (a - 1) + 1e-9))
                .sorted()
                .toArray())
        .isEqualTo(IntStream.range(0, 64).toArray());
    assertThat(
            Arrays.stream(values(sweep, 1))
                .mapToInt(c -> (int) (16 * (Math.log10(c) + 4) + 1e-9))
                .sorted()
                .toArray())
        .isEqualTo(IntStream.range(0, 64).toArray());
  }

  @Test
  void aSobolDesignCanBeExtended() {
    String sweep = "{design: sobol, points: %d, ranges: {a: [1, 2], copy: [0, 1]}}";
    assertThat(values(sweep.formatted(64), 1)).startsWith(values(sweep.formatted(16), 1));
  }

  private static double spreadOfDifference(String streams) {
    double[] m =
        InMemoryRun.run(
                """
                model: {noise: {xi: white}, equations: {dx/dt: -a*x + xi}, initial: {x: normal(0, 1)}}
                time: {end: 5, step: 0.05}
                sweep: {a: [1, 1.05]}
                realizations: 400
                measure: {m: time_mean(x^2)}
                streams:\s\
                """
                    + streams)
            .column("m");
    return new DescriptiveStatistics(
            IntStream.range(0, 400).mapToDouble(i -> m[400 + i] - m[i]).toArray())
        .getStandardDeviation();
  }

  /** The ratio is about 30, and each spread is known to 10%. */
  @Test
  void commonStreamsNarrowTheErrorOfADifference() {
    assertThat(spreadOfDifference("common"))
        .isPositive()
        .isLessThan(spreadOfDifference("independent") / 10);
  }
}
