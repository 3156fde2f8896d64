package org.manyfold.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.manyfold.batch.EquationWorker;
import org.manyfold.simulate.SimulationOptions;
import org.manyfold.simulate.Simulator;
import org.manyfold.study.Study;
import org.manyfold.study.Table;
import org.manyfold.testing.InMemoryRun;

class IndicesTest {
  /** The sizes lie on both sides of the one at which sums are no longer written out. */
  @Test
  void meanFieldCouplingDecaysAtItsRateForAnyCount() {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model:
              indices: {i: n, j: n}
              equations:
                dx[i]/dt: sum(j != i, w[i,j]*(x[j] - x[i]))
                dw[i,j]/dt: 0
              initial: {"x[i]": i, w: 1/n}
            time: {end: 1, step: 0.01}
            sweep: {n: [2, 5, 100]}
            measure: {last: "final(x[n])", total: "final(sum(j, x[j]))"}
            """);
    assertThat(run.rows(Table.RUNS))
        .hasSize(3)
        .allSatisfy(
            row -> {
              double n = row.real("n");
              assertThat(row.real("last"))
                  .isCloseTo((n + 1) / 2 + (n - 1) / 2 * Math.exp(-1), within(1e-8));
              assertThat(row.real("total")).isCloseTo(n * (n + 1) / 2, within(1e-8));
            });
  }

  /** The sizes give two vectors in a group, one vector, and loops in place of written-out code. */
  @Test
  void everyAdaptiveStageReadsTheFunctionOfTheRightElement() {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model:
              indices: {i: n}
              equations:
                dx[i]/dt: 2*sqrt(x[i])
                dy[i]/dt: sqrt(x[n + 1 - i])
              initial: {"x[i]": i^2, y: 0}
            time: {end: 1, sample: 1}
            method: {scheme: dopri5, tolerance: 1e-11}
            sweep: {n: [3, 40, 300]}
            measure: {second: "final(y[2])"}
            """);
    assertThat(run.rows(Table.RUNS))
        .hasSize(3)
        .allSatisfy(
            row -> assertThat(row.real("second")).isCloseTo(row.real("n") - 0.5, within(1e-8)));
  }

  @Test
  void codeStaysSmallAndWorkGrowsWithTheTerms() {
    Study study = InMemoryRun.read(InMemoryRun.bundled("tebaldi-reduced", 1L, "n=30,100"));
    EquationWorker worker = new EquationWorker(study, SimulationOptions.ofWidth(8));
    List<Simulator> sizes = study.sweep().points().stream().map(worker::simulator).toList();
    assertThat(sizes.get(1).source().length()).isLessThan(sizes.get(0).source().length() * 11 / 10);
    assertThat(sizes.get(1).source()).contains("DoubleVector");
    assertThat(sizes.get(1).work() / sizes.get(0).work()).isBetween(8.0, 11.2);
  }

  @Test
  void listsAndMatricesAreParameters() {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model:
              indices: {i: 2, j: 2}
              parameters: {A: [[1, 2], [3, 4]], b: [10, 20]}
              let:
                y[i]: sum(j, A[i,j]*x[j])
              equations:
                next(x[i]): y[i] + b[i]
              initial: {x: [1, -2]}
            time: {end: 1}
            measure: {one: "final(x[1])", two: "final(x[2])"}
            """);
    assertThat(List.of(run.first("one"), run.first("two"))).containsExactly(7.0, 15.0);
  }

  @Test
  void indicesWorkWithNoiseAndSpace() {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model:
              indices: {i: 3}
              space: {axes: {x: {length: 8, step: 0.5}}, boundary: periodic}
              noise: {"xi[i]": white}
              equations:
                du[i]/dt: 0.1*i*laplacian(u[i]) + i*xi[i]
              initial: {u: 0}
            time: {end: 2, step: 0.1}
            method: {diffusion: crank-nicolson}
            realizations: 8000
            measure: {third: "final(space_mean(u[3])^2)", cross: "final(space_mean(u[1])*space_mean(u[2]))"}
            """);
    run.row(Table.SUMMARY, "third").shows(9 * 2 / 8.0, 0.5);
    run.row(Table.SUMMARY, "cross").shows(0, 0.1);
  }
}
