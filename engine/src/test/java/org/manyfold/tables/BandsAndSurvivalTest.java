package org.manyfold.tables;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.manyfold.batch.EquationWorker;
import org.manyfold.simd.VectorWidth;
import org.manyfold.simulate.SimulationOptions;
import org.manyfold.stats.StudentQuantile;
import org.manyfold.study.Table;
import org.manyfold.testing.InMemoryRun;
import org.manyfold.testing.Row;

/** A comparison with a closed form allows 4 standard errors, for a false alarm of 6e-5. */
class BandsAndSurvivalTest {
  private static final String WALK =
      """
      model: {noise: {xi: white}, equations: {dx/dt: 1 + xi}, initial: {x: 0}}
      """;

  private static void agrees(Row row, double exact, double likelyMistake) {
    double se = (row.real("ci_high") - row.real("ci_low")) / (2 * StudentQuantile.NORMAL_975);
    assertThat(row.estimate()).as("%s", row).isCloseTo(exact, within(4 * se));
    assertThat(8 * se).as("power of the test").isLessThan(likelyMistake);
  }

  /** So many values that they take several stretches of time, and more than one pass for each. */
  @Test
  void bandsAreTheExactQuantilesOfTheRunsThatTheyUse() {
    InMemoryRun run =
        InMemoryRun.run(
            WALK
                + """
                time: {start: 1, end: 2, step: 0.00390625}
                realizations: 17000
                measure: {last: final(x)}
                record: {fan: {series: x, quantiles: [0.95, 0.5], realizations: 16500}}
                """);
    List<Row> bands = run.rows(Table.BANDS);
    assertThat(bands).hasSize(2 * 257).allMatch(row -> row.real("samples") == 16500);
    assertThat(run.rows(Table.SERIES)).allMatch(row -> row.real("samples") == 17000);
    assertThat(bands.get(257).real("time")).isEqualTo(1.5);
    agrees(bands.get(257), 0.5 + 1.644854 * Math.sqrt(0.5), 0.2);
    double[] last = Arrays.stream(run.column("last")).limit(16500).sorted().toArray();
    assertThat(bands.get(512).estimate()).isCloseTo((last[8249] + last[8250]) / 2, within(1e-15));
  }

  /** Seen at the steps alone, the chance would be higher by 0.1. */
  @Test
  void survivalFollowsTheInverseGaussianLaw() {
    InMemoryRun run =
        InMemoryRun.run(
            WALK
                + """
                time: {start: -1, end: 1, step: 0.125}
                realizations: 4000
                record: {w: {survival: x >= 1, every: 0.5, from: -0.5, to: 0}}
                """);
    assertThat(run.rows(Table.SURVIVAL).stream().map(row -> row.real("time")))
        .containsExactly(-0.5, 0.0);
    agrees(run.rows(Table.SURVIVAL).get(1), 1 - 0.668102, 0.08);
    assertThat(run.warnings()).isEmpty();
  }

  /**
   * The wait is uniform on (0, 2), and half of the runs end by t = 1 for a cause of their own. To
   * count those as waiting would give 0.625, and to drop them 0.4.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0           | outcomes: {gone: {stop: y <= 0}}
          sqrt(y)     | ''
          sqrt(y)     | method: {scheme: dopri5}
          """)
  void runsThatEndFirstAreCensored(String rate, String more) {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model:
              equations: {dx/dt: -1, dy/dt: -1, dz/dt: RATE}
              initial: {x: "uniform(0, 2)", y: "uniform(0, 2)", z: 0}
            time: {start: 5, end: 6, step: 0.02}
            realizations: 3000
            record: {w: {survival: x <= 0, every: 1}}
            """
                    .replace("RATE", rate)
                + more);
    Row last = run.rows(Table.SURVIVAL).get(1);
    agrees(last, 0.5, 0.1);
    assertThat(run.rows(Table.WARNINGS))
        .anyMatch(
            row -> row.text("subject").matches(more.contains("stop") ? "w" : "diverged|failed"));
    assertThat(last.real("at_risk")).isCloseTo(750, within(4 * Math.sqrt(3000 * 0.25 * 0.75)));
  }

  @Test
  void aPassageAtASampleCountsAtThatSample() {
    InMemoryRun run =
        InMemoryRun.run(
            WALK
                + """
                time: {start: 0.7, end: 3.7, step: 0.01, sample: 0.03}
                realizations: 500
                outcomes: {out: {stop: x >= 1}}
                record: {w: {survival: x >= 1}}
                measure: {seen: first_time(x >= 1)}
                """);
    double[] seen = run.column("seen");
    assertThat(run.rows(Table.SURVIVAL))
        .allSatisfy(
            row -> {
              double time = row.real("time");
              assertThat(row.estimate())
                  .isEqualTo(
                      (500 - Arrays.stream(seen).filter(at -> at < time + 1e-9).count()) / 500.0);
              assertThat(row.real("at_risk"))
                  .isEqualTo(
                      (double) (500 - Arrays.stream(seen).filter(at -> at < time - 1e-9).count()));
            });
  }

  @Test
  void spansAndLanesLeaveNoTrace() {
    String study =
        WALK
            + """
            time: {end: 1, step: 0.05}
            realizations: 700
            outcomes: {down: {stop: x < -0.5}}
            record: {w: {survival: x >= 1}, fan: {series: x, quantiles: 0.25, realizations: 400}}
            """;
    InMemoryRun whole = InMemoryRun.run(study);
    EquationWorker worker =
        new EquationWorker(whole.study, SimulationOptions.ofWidth(VectorWidth.preferred()));
    InMemoryRun cut =
        new InMemoryRun(
            whole.study, spans -> worker.run(List.of(spans.get(0).head(333)), work -> {}));
    assertThat(cut.tables()).isEqualTo(whole.tables());
  }

  /** Euler's step shortens the wait by 10%, and only the records can show that. */
  @Test
  void theStepCheckStandsInForBoth() {
    assertThat(
            InMemoryRun.run(
                    """
                    model: {equations: {dx/dt: -x}, initial: {x: "uniform(1, 1.1)"}}
                    time: {end: 4, step: 0.2}
                    method: {scheme: euler}
                    realizations: 400
                    record: {w: {survival: x < 0.5}, fan: {series: x, quantiles: [0.1, 0.9]}}
                    """)
                .warnings())
        .anyMatch(warning -> warning.startsWith("step w"))
        .anyMatch(warning -> warning.startsWith("step fan"));
  }

  @Test
  void aParameterMayBeNamedLikeAColumnOfATableThatTheStudyLacks() {
    assertThat(
            InMemoryRun.read(
                    """
                    model: {parameters: {quantile: 1, at_risk: 1}, equations: {dx/dt: quantile*at_risk}, initial: {x: 0}}
                    time: {end: 1, step: 1}
                    sweep: {quantile: [1, 2], at_risk: [1, 2]}
                    record: {s: {series: x}}
                    """)
                .tables())
        .doesNotContain(Table.BANDS, Table.SURVIVAL);
  }
}
