package org.manyfold.observe;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.manyfold.batch.EquationWorker;
import org.manyfold.results.RealizationSpan;
import org.manyfold.simulate.SimulationOptions;
import org.manyfold.study.Point;
import org.manyfold.study.Study;
import org.manyfold.study.Table;
import org.manyfold.testing.InMemoryRun;
import org.manyfold.testing.Row;

class EndingsTest {
  private static final String SOME_BLOW_UP =
      """
      model: {equations: {next(x): "if(k < 0.2 and t == 2, x/0, x + 1)", next(k): k}, initial: {x: 0, k: uniform(0, 1)}}
      time: {end: 6}
      realizations: 500
      outcomes: {early: {stop: k > 0.7 and t == 4}, late: k > 0.4}
      measure: {last: final(x), fifth: "at(x, 5)", draw: "at(k, 0)"}
      record: {x: {series: x}}
      """;

  @Test
  void runsThatBlowUpOrStopLeaveTheOthersRight() {
    InMemoryRun run = InMemoryRun.run(SOME_BLOW_UP);
    Map<String, Double> counts =
        run.rows(Table.OUTCOMES).stream()
            .collect(toMap(row -> row.text("outcome"), row -> row.real("count")));
    assertThat(counts.values()).hasSize(4).allMatch(count -> count > 50);
    for (Row row : run.rows(Table.RUNS)) {
      double k = row.real("draw");
      assertThat(row.text("outcome"))
          .isEqualTo(k < 0.2 ? "diverged" : k > 0.7 ? "early" : k > 0.4 ? "late" : "undecided");
      assertThat(row.text("status")).isEqualTo(k < 0.2 ? "diverged" : "ok");
      assertThat(row.real("end_time")).isEqualTo(k < 0.2 ? 3 : k > 0.7 ? 4 : 6);
    }
    assertThat(run.row(Table.SUMMARY, "last").real("missing")).isEqualTo(counts.get("diverged"));
    assertThat(run.row(Table.SUMMARY, "fifth").real("missing"))
        .isEqualTo(counts.get("diverged") + counts.get("early"));
    assertThat(run.rows(Table.SERIES))
        .hasSize(7)
        .allSatisfy(
            row -> {
              assertThat(row.estimate()).isEqualTo(row.real("time"));
              assertThat(row.real("samples"))
                  .isEqualTo(
                      500
                          - (row.real("time") > 2 ? counts.get("diverged") : 0)
                          - (row.real("time") > 4 ? counts.get("early") : 0));
            });
  }

  @Test
  void noTableHoldsNanOrInfinity() {
    InMemoryRun run = InMemoryRun.run(SOME_BLOW_UP + "derive: {bad: mean(last)/0}");
    assertThat(
            run.tables().values().stream()
                .flatMap(List::stream)
                .flatMap(row -> row.cells().values().stream()))
        .noneMatch(cell -> cell instanceof Double real && !Double.isFinite(real));
    assertThat(run.row(Table.DERIVED, "bad").cells().get("value")).isNull();
  }

  @Test
  void repackingKeepsLanesBusyWhenRunsStopAtAnyTime() {
    Study study =
        InMemoryRun.read(
            """
            model: {space: {axes: {x: {length: 4, step: 1}}}, equations: {dk/dt: 0}, initial: {k: uniform(0, 1)}}
            time: {end: 100, step: 1}
            realizations: 200
            outcomes: {over: {stop: "t > 100*probe(k, x=0.5)^3"}}
            """);
    EquationWorker worker = new EquationWorker(study, SimulationOptions.ofWidth(8));
    worker.run(List.of(new RealizationSpan(new Point(), 0, 200)), work -> {});
    assertThat(worker.takeOccupancy().share()).isGreaterThan(0.85);
  }
}
