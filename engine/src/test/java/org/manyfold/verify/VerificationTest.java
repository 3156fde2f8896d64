package org.manyfold.verify;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.manyfold.simd.VectorWidth;
import org.manyfold.study.StudySource;
import org.manyfold.study.Table;
import org.manyfold.testing.InMemoryRun;
import org.manyfold.testing.Row;

@Tag("slow")
class VerificationTest {
  private static Set<String> verdicts(List<Row> rows, String refinement) {
    return rows.stream()
        .filter(row -> row.text("refinement").equals(refinement))
        .map(row -> row.text("verdict"))
        .collect(toSet());
  }

  private static InMemoryRun relaxation(double step, int seed) {
    return InMemoryRun.run(
        """
        seed: %d
        model: {noise: {xi: white, u: {type: ou, sd: 1, tau: 1}}, equations: {dx/dt: -x + xi + u}, initial: {x: 0}}
        time: {end: 10, step: %s, sample: 1}
        realizations: 1000
        outcomes: {up: x > 0}
        measure: {v: "time_mean(x^2, from=4)"}
        """
            .formatted(seed, step));
  }

  @Test
  void aCoarseStepIsBiased() {
    assertThat(verdicts(relaxation(0.5, 1).verify(10, 1), "half step")).contains("biased");
  }

  /** The chance of any false alarm is at most 1% for each study. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void aConvergedStudyIsQuietAndSharesItsPaths(int seed) {
    InMemoryRun run = relaxation(0.005, seed);
    List<Row> rows = run.verify(10, 1);
    assertThat(verdicts(rows, "half step")).containsExactly("no bias seen");
    assertThat(run.rows(Table.VERIFICATION, "mean(v)").get(0).real("se"))
        .isLessThan(run.row(Table.SUMMARY, "v").real("se") / 50);
  }

  @Test
  void aTinyBudgetSaysThatItCannotTell() {
    assertThat(verdicts(relaxation(0.005, 1).verify(1e-9, 1), "half step"))
        .contains("too few runs")
        .doesNotContain("biased");
  }

  @ParameterizedTest
  @CsvSource({"0.25, biased", "0.015625, no bias seen"})
  void judgesTheGrid(double step, String verdict) {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model: {space: {axes: {x: {length: 1, step: %s}}}, equations: {du/dt: laplacian(u)}, initial: {u: cos(pi*x)}}
            time: {end: 0.1, step: 0.001}
            method: {diffusion: crank-nicolson}
            measure: {m: final(space_sd(u))}
            """
                .formatted(step));
    assertThat(verdicts(run.verify(10, 1), "half grid")).containsExactly(verdict);
  }

  @Test
  void chaoticRunsAreComparedAsDistributions() {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model:
              equations: {dx/dt: 10*(y - x), dy/dt: x*(28 - z) - y, dz/dt: x*y - 8/3*z}
              initial: {x: normal(0, 1), y: 1, z: 20}
            time: {end: 60, step: 0.01, sample: 1}
            realizations: 500
            measure: {z: final(z)}
            """);
    List<Row> rows = run.verify(0.2, 1);
    assertThat(rows.stream().map(row -> row.text("quantity"))).contains("distribution(z)");
    assertThat(verdicts(rows, "half step")).containsExactly("no bias seen");
  }

  @Test
  void catchesThePlausibleEarlyStopOfGoryachevsRace() {
    StudySource race = InMemoryRun.bundled("goryachev-wins", 96L, "a=2.4", "sigma=0");
    String hasty =
        race.text()
            .replace(
                "first: space_mean(n1 - n2) > 0",
                "first: {stop: space_min(n1 - n2) > 0, end: space_mean(n1 - n2) > 0}");
    InMemoryRun run =
        InMemoryRun.runInLanes(
            StudySource.of("hasty", hasty).withFlags(race.settings(), 96L, null));
    assertThat(run.row(Table.OUTCOMES, "first").estimate()).isGreaterThan(0.8);
    run.verify(1e-9, VectorWidth.preferred());
    assertThat(run.rows(Table.VERIFICATION, "no early stop").get(0).real("shift")).isLessThan(-0.6);
  }
}
