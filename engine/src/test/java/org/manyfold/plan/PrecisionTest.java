package org.manyfold.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.manyfold.study.Study;
import org.manyfold.study.Table;
import org.manyfold.testing.InMemoryRun;
import org.manyfold.testing.Row;

/**
 * Over 3,000 copies a coverage has a standard error of 0.4%, so one of 94.5% falls below 93% about
 * once in 5,000 seeds, and one of 91% is caught.
 */
@Tag("slow")
class PrecisionTest {
  private static final int COPIES = 3000;

  private static Study study(String goal) {
    return InMemoryRun.stub(
        "sweep: {copy: {from: 1, to: "
            + COPIES
            + ", step: 1}}\nderive: {inverse: 1/mean(m)}\nrealizations: "
            + goal);
  }

  private static void keepsItsWord(
      InMemoryRun run, List<Row> estimates, double truth, double hindsight) {
    double coverage = estimates.stream().filter(row -> row.covers(truth)).count() / (double) COPIES;
    double effort =
        run.rows(Table.EFFORT).stream()
                .mapToDouble(row -> row.real("samples"))
                .average()
                .orElseThrow()
            / hindsight;
    System.out.printf(
        "until: truth %s, coverage %.3f, effort %.2f of hindsight%n", truth, coverage, effort);
    assertThat(coverage).isGreaterThanOrEqualTo(0.93);
    assertThat(effort).isLessThanOrEqualTo(1.3);
    assertThat(run.rows(Table.EFFORT))
        .allMatch(
            row ->
                row.text("verdict").equals("met") && row.real("half_width") <= row.real("target"));
  }

  @ParameterizedTest
  @CsvSource({"0.5, 0.06", "0.1, 0.04", "0.02, 0.02", "0.003, 0.01", "0.99, 0.015"})
  void aProbability(double p, double within) {
    InMemoryRun run =
        InMemoryRun.simulate(
            study("{until: p(win), within: " + within + "}"),
            (point, random) -> p - random.nextDouble());
    double z = 1.959964;
    long hindsight =
        LongStream.iterate(1, n -> n + 1)
            .filter(n -> z * Math.sqrt(n * p * (1 - p) + z * z / 4) / (n + z * z) <= within)
            .findFirst()
            .orElseThrow();
    keepsItsWord(run, run.rows(Table.OUTCOMES, "win"), p, hindsight);
  }

  @Test
  void theMeanOfASkewedMeasure() {
    InMemoryRun run =
        InMemoryRun.simulate(
            study("{until: mean(m), within: 0.1}"),
            (point, random) -> -Math.log(1 - random.nextDouble()));
    keepsItsWord(run, run.rows(Table.SUMMARY), 1, 384);
  }

  @Test
  void aDerivedQuantityToARelativePrecision() {
    InMemoryRun run =
        InMemoryRun.simulate(
            study("{until: inverse, within: 8%}"), (point, random) -> 4 * random.nextDouble());
    keepsItsWord(run, run.rows(Table.DERIVED), 0.5, 200);
  }

  @Test
  void effortGoesWhereItIsNeededAndTheLimitIsFlagged() {
    InMemoryRun run =
        InMemoryRun.simulate(
            InMemoryRun.stub(
                "sweep: {a: [0.1, 1, 100]}\n"
                    + "realizations: {until: mean(m), within: 0.02, max: 5000}"),
            (point, random) -> point.value(0) * random.nextDouble());
    assertThat(run.rows(Table.EFFORT).stream().map(row -> row.text("verdict")))
        .containsExactly("met", "met", "max reached");
    assertThat(run.rows(Table.EFFORT).stream().mapToDouble(row -> row.real("samples")).toArray())
        .startsWith(32)
        .endsWith(5000)
        .isSorted();
  }
}
