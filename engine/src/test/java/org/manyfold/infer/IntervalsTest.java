package org.manyfold.infer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.manyfold.stats.Estimate;
import org.manyfold.study.Study;
import org.manyfold.study.Table;
import org.manyfold.testing.InMemoryRun;
import org.manyfold.testing.Row;

class IntervalsTest {
  private static final int COPIES = 2000;

  /**
   * The band is 4 standard errors wide on each side of 95%, and an interval of 90% would miss it.
   */
  private static void coversAsStated(List<Row> rows, double truth) {
    assertThat(rows).hasSize(COPIES);
    assertThat(rows.stream().filter(row -> row.covers(truth)).count() / (double) COPIES)
        .isBetween(0.93, 0.97);
  }

  @Test
  void meansProbabilitiesAndDerivedQuantitiesCover() {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model: {parameters: {copy: 0}, equations: {dx/dt: 0, dy/dt: 0}, initial: {x: normal(10, 1), y: x + normal(-5, 0.3)}}
            time: {end: 1, step: 1}
            sweep: {copy: {from: 1, to: 2000, step: 1}}
            realizations: 150
            outcomes: {high: x > 10.5}
            measure: {x: final(x), y: final(y)}
            derive: {ratio: mean(x)/mean(y), spread: sd(x), variance: var(x), odds: p(high)/(1 - p(high)), mixed: p(high)*mean(x)}
            """);
    double p = 0.3085375;
    coversAsStated(run.rows(Table.SUMMARY, "x"), 10);
    coversAsStated(run.rows(Table.OUTCOMES, "high"), p);
    Map.of("ratio", 2.0, "spread", 1.0, "variance", 1.0, "odds", p / (1 - p), "mixed", 10 * p)
        .forEach((name, truth) -> coversAsStated(run.rows(Table.DERIVED, name), truth));
  }

  @Test
  void fewSamplesGetStudentsInterval() {
    Study study = InMemoryRun.stub("sweep: {copy: {from: 1, to: 2000, step: 1}}\nrealizations: 3");
    coversAsStated(
        InMemoryRun.simulate(study, (point, random) -> new Random(random.nextLong()).nextGaussian())
            .rows(Table.SUMMARY),
        0);
  }

  @Test
  void wilsonsIntervalHasItsPublishedValues() {
    assertThat(Estimate.wilson(80, 400).low()).isCloseTo(0.16374, within(1e-5));
    assertThat(Estimate.wilson(4, 400).high()).isCloseTo(0.025427, within(1e-6));
    assertThat(Estimate.wilson(0, 100).low()).isZero();
  }

  @Test
  void variancesSurviveAMeanOfABillion() {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model: {noise: {xi: white}, equations: {next(x): 1e9 + 1e-3*xi}, initial: {x: 1e9}}
            time: {end: 50}
            realizations: 5000
            measure: {last: final(x), inner: time_var(x)}
            derive: {spread: sd(last)}
            record: {x: {series: x, every: 50}}
            """);
    run.row(Table.DERIVED, "spread").shows(1e-3, 1e-4);
    run.row(Table.SUMMARY, "inner").shows(0.98e-6, 0.03e-6);
    assertThat(run.rows(Table.SERIES).get(1).real("sd"))
        .isEqualTo(run.row(Table.DERIVED, "spread").estimate());
  }

  @Test
  void quantilesAgreeWithASort() {
    InMemoryRun run =
        InMemoryRun.simulate(
            InMemoryRun.stub("realizations: 200001"),
            (point, random) -> Math.log(random.nextDouble()));
    double[] sorted = Arrays.stream(run.column("m")).sorted().toArray();
    Row summary = run.row(Table.SUMMARY, "m");
    assertThat(Stream.of("min", "q05", "median", "q95", "max").map(summary::real))
        .containsExactly(
            sorted[0], sorted[10_000], sorted[100_000], sorted[190_000], sorted[200_000]);
  }

  @Test
  void anIndicatorWithNoHitHasTheIntervalOfAProbability() {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model: {equations: {next(x): x}, initial: {x: "uniform(0, 1)"}}
            time: {end: 1}
            outcomes: {never: x > 2}
            measure: {hit: time_max(x) > 2, percent: "final(if(x > 2, 100, 0))", zero: final(0*x)}
            derive: {twice: 2*mean(hit)}
            """);
    double high = run.row(Table.OUTCOMES, "never").real("ci_high");
    assertThat(high).isCloseTo(0.037, within(1e-3));
    assertThat(run.row(Table.SUMMARY, "hit").real("ci_high")).isEqualTo(high);
    assertThat(run.row(Table.SUMMARY, "percent").real("ci_high")).isEqualTo(100 * high);
    assertThat(run.row(Table.DERIVED, "twice").real("ci_high")).isEqualTo(2 * high);
    assertThat(run.row(Table.SUMMARY, "zero").real("ci_high")).isZero();
  }
}
