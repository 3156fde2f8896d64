package org.manyfold.infer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.manyfold.results.RealizationSpan;
import org.manyfold.results.Tally;
import org.manyfold.stats.Estimate;
import org.manyfold.study.Point;
import org.manyfold.study.Study;
import org.manyfold.testing.InMemoryRun;
import org.manyfold.testing.MemoryResults;

class PointStatisticsTest {
  private static Study measuring(String measure) {
    return InMemoryRun.read(
        "{model: {equations: {next(x): x}, initial: {x: \"uniform(0, 1)\"}}, time: {end: 1}, measure: {m: \"%s\"}}"
            .formatted(measure));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          final(x > 2)                 | 0  | 1
          5 - 3*final(x > 2)           | 2  | 5
          (final(x > 2) + 3)/4         | 0.75 | 1
          time_max(sign(x))            | -1 | 1
          final(if(x > 2, 7, -2))      | -2 | 7
          """)
  void aMeasureWithTwoValuesHasWilsonsIntervalBetweenThem(String measure, double low, double high) {
    for (int count : new int[] {0, 7, 20}) {
      Estimate mean =
          Samples.of(
                  measuring(measure),
                  DoubleStream.of(Samples.hits(count, 20))
                      .map(hit -> hit == 1 ? high : low)
                      .toArray())
              .mean(0);
      Estimate share = Estimate.wilson(count, 20);
      assertThat(mean.low()).isCloseTo(low + (high - low) * share.low(), within(1e-14));
      assertThat(mean.high()).isCloseTo(low + (high - low) * share.high(), within(1e-14));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"final(x)", "final((x > 2)*x)", "final(x*(x > 2))", "final((x > 2)/sign(x))"})
  void anyOtherHasToShowBothZeroAndOne(String measure) {
    assertThat(Samples.of(measuring(measure), 0, 0, 0).mean(0).halfWidth()).isZero();
    assertThat(Samples.of(measuring(measure), 0, 1, 0).mean(0).high())
        .isEqualTo(Estimate.wilson(1, 3).high());
    PointStatistics three = Samples.of(measuring(measure), 0, 1, 0.5);
    assertThat(three.mean(0)).isEqualTo(three.moments(0).estimate());
  }

  @Test
  void onlyAStudyThatStopsAtAPrecisionWidensARareShare() {
    double[] values = Samples.hits(1, 100);
    assertThat(Samples.of(InMemoryRun.stub(""), values).probability(0))
        .isEqualTo(Estimate.wilson(1, 100));
    assertThat(
            Samples.of(InMemoryRun.stub("realizations: {until: p(win), within: 0.1}"), values)
                .probability(0))
        .isEqualTo(Estimate.widenedWilson(1, 100));
  }

  @Test
  void aLimitCountsRealizationsAcrossTallies() {
    List<Long> seen = new ArrayList<>();
    MemoryResults results = new MemoryResults();
    Stream.of(0, 3, 6)
        .forEach(
            from -> results.add(new Tally(new RealizationSpan(new Point(), from, from + 3), 0)));
    new RealizationRows(results, new RealizationSpan(new Point(), 0, 5))
        .forEach((tally, row) -> seen.add(tally.span().from() + row));
    assertThat(seen).containsExactly(0L, 1L, 2L, 3L, 4L);
  }
}
