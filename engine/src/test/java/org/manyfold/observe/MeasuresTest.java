package org.manyfold.observe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.manyfold.study.Table;
import org.manyfold.testing.InMemoryRun;
import org.manyfold.testing.Row;

class MeasuresTest {
  /** On x = t, sampled at 0, 1, ..., 10. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "final(x); 10",
        "at(x, 3); 3",
        "at(x, 0); 0",
        "time_mean(x); 5.5",
        "time_mean(x, from=4, to=6); 5.5",
        "time_mean(x, from=4.5); 7.5",
        "time_var(x); 8.25",
        "time_sd(x, from=8); 0.5",
        "time_min(x, from=2); 3",
        "time_max(x, to=7); 7",
        "time_cov(x, -2*x); -16.5",
        "time_corr(x, -2*x); -1",
        "first_time(x > 3.5); 4",
        "first_time(x >= 0); 0",
        "first_time(x > 11); NaN",
        "time_corr(x, 1 + 0*x); NaN",
        "final(window_mean(x, 4)); 6.5",
        "first_time(window_mean(x, 4) > 0); 4",
        "final(x)/at(x, 0); NaN",
        "time_var(1e9 + x/1000); 8.25e-6"
      })
  void hasItsDefinedValue(String measure, double expected) {
    double value =
        InMemoryRun.run(
                "model: {equations: {next(x): x + 1}, initial: {x: 0}}\n"
                    + "time: {end: 10}\n"
                    + "measure:\n"
                    + "  m: "
                    + measure)
            .first("m");
    assertThat(value)
        .isCloseTo(
            expected,
            within(
                Double.isNaN(expected)
                    ? 0
                    : Math.abs(expected) * (expected == 8.25e-6 ? 1e-4 : 1e-12)));
  }

  /** More realizations than one block holds, as each block has to start its phases afresh. */
  @Test
  void powerIsTheOneSidedDensityInEveryBlock() {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model: {equations: {dx/dt: 0}, initial: {x: uniform(0, 6)}}
            time: {end: 1100, step: 0.5}
            realizations: 300
            measure: {P: "power(1e6 + 3*cos(2*pi*0.1*t + x), frequency=0.1, from=100)", B: "background(3*cos(2*pi*0.1*t + x), frequency=0.1, from=100)"}
            """);
    assertThat(Arrays.stream(run.column("P")))
        .allSatisfy(power -> assertThat(power).isCloseTo(4.5 * 1000, within(1e-4)));
    assertThat(run.row(Table.SUMMARY, "B").real("max")).isLessThan(1e-18);
  }

  @Test
  void spectraOfWhiteNoiseAreFlatAndAgreeWithPower() {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model: {noise: {xi: white}, equations: {next(x): xi}, initial: {x: 0}}
            time: {end: 100}
            realizations: 4000
            measure: {P: "power(x, frequency=0.2)", B: "background(x, frequency=0.2, bins=3)", gap: "snr_db(x, frequency=0.2, bins=3) - 10*log10(P/B)"}
            record: {s: {spectrum: x}}
            """);
    run.row(Table.SUMMARY, "B").shows(2, 0.2);
    assertThat(run.row(Table.SUMMARY, "gap").real("max")).isZero();
    Row bin = run.rows(Table.SPECTRA).get(19);
    assertThat(bin.real("frequency")).isEqualTo(0.2);
    assertThat(bin.estimate()).isCloseTo(run.row(Table.SUMMARY, "P").estimate(), within(1e-10));
  }

  @Test
  void seriesHistogramsAndPathsOfAWienerProcess() {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model: {noise: {xi: white}, equations: {dx/dt: xi}, initial: {x: 0}}
            time: {end: 4, step: 0.5}
            realizations: 20000
            measure: {last: final(x)}
            record:
              square: {series: x^2, every: 2}
              density: {histogram: x, from: 3.5, range: [0, 4], bins: 2}
              single: {path: x, every: 4, realizations: 2}
            """);
    assertThat(run.rows(Table.SERIES).stream().map(row -> row.real("time")))
        .containsExactly(0.0, 2.0, 4.0);
    run.rows(Table.SERIES).get(2).shows(4, 0.5);
    List<Row> bins = run.rows(Table.HISTOGRAMS);
    assertThat(bins.stream().mapToDouble(row -> row.real("share")).sum())
        .isCloseTo(1, within(1e-12));
    bins.get(1).shows(0.341345 / 2, 0.02);
    assertThat(run.rows(Table.PATHS).stream().map(row -> row.real("value")))
        .containsExactly(0.0, run.column("last")[0], 0.0, run.column("last")[1]);
  }

  @ParameterizedTest
  @CsvSource({"k/100, 0, 1", "k*0.01, 0, 1", "k*0.07 - 3, -3, 4", "(k - 30)/10, -3, 7"})
  void aValueOnAnEdgeCountsInTheBinThatStartsThere(String value, double low, double high) {
    InMemoryRun run =
        InMemoryRun.run(
            "model: {equations: {next(k): k + 1}, initial: {k: -1}}\ntime: {end: 100}\nrecord: {h: {histogram: %s, range: [%s, %s], bins: 100}}"
                .formatted(value, low, high));
    assertThat(run.rows(Table.HISTOGRAMS)).hasSize(100).allMatch(row -> row.real("count") == 1);
  }
}
