package org.manyfold.solver;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.manyfold.batch.EquationWorker;
import org.manyfold.simulate.SimulationOptions;
import org.manyfold.study.Point;
import org.manyfold.study.Study;
import org.manyfold.study.StudySource;
import org.manyfold.study.Table;
import org.manyfold.testing.InMemoryRun;

/** Sums over sparse matrices. */
class NetworksTest {
  private static Study read(String yaml, String links) {
    return InMemoryRun.read(StudySource.of("study.yaml", yaml).withTable("links.csv", links));
  }

  private static String ring(int nodes, int reach) {
    StringBuilder links = new StringBuilder("from,to\n");
    for (int link = 0; link < nodes * reach; link++) {
      links
          .append(link / reach + 1)
          .append(',')
          .append((link / reach + link % reach + 1) % nodes + 1)
          .append('\n');
    }
    return links.toString();
  }

  /** A swept factor that could be anything keeps the second sum dense. */
  @Property(tries = 12, seed = "1")
  void aSparseSumHasTheBitsOfTheWholeOne(@ForAll long seed) {
    Random random = new Random(seed);
    String links =
        IntStream.range(0, 1600)
            .filter(entry -> random.nextInt(25) == 0)
            .mapToObj(
                entry -> (entry / 40 + 1) + "," + (entry % 40 + 1) + "," + random.nextInt(-9, 9))
            .collect(joining("\n", "from,to,weight\n", "\n"));
    String term =
        List.of(
                "A[i,j]*sin(x[j] - x[i])",
                "A[j,i]*x[j] - A[i,j]*x[i]",
                "if(A[i,j] > 0, exp(x[j]), 0)*i",
                "sqrt(abs(A[i,j]))*x[mod(j, 40) + 1]/sum(k, 1 + A[j,k]^2)")
            .get(random.nextInt(4));
    String yaml =
        """
        model:
          indices: {i: 40, j: 40, k: 40}
          parameters: {"M[i,j]": {file: links.csv}, "A[i,j]": "M[i,j]%%s", zero: 0}
          equations: {"next(x[i])": "cos(sum(j, %s))"}
          initial: {"x[i]": i/9}
        time: {end: 5}
        sweep: {zero: [0]}
        measure: {m: "final(sum(i, i*x[i]))"}
        """
            .formatted(term);
    Function<String, Double> result =
        more ->
            InMemoryRun.run(read(yaml.formatted(more), links), SimulationOptions.ofWidth(1))
                .first("m");
    assertThat(result.apply("")).isFinite().isEqualTo(result.apply(" + zero"));
  }

  /** Each wave on a ring decays at its own rate. */
  @ParameterizedTest
  @ValueSource(strings = {"rk4", "rosenbrock"})
  void tenThousandNodesCostTheirLinks(String scheme) {
    Study study =
        read(
            """
            model:
              indices: {i: 10000, j: 10000}
              parameters:
                A[i,j]: {file: links.csv, symmetric: true}
                degree[i]: sum(j, A[i,j])
                usual: sum(i, degree[i])/10000
              equations: {"dx[i]/dt": "sum(j, A[i,j]*(x[j] - x[i]))*usual/degree[i]^2"}
              initial: {"x[i]": 2 + cos(pi*i/10)}
            time: {end: 1, step: 0.1}
            method: {scheme: %s, %s}
            measure: {m: "final(x[20]) - 2"}
            """
                .formatted(scheme, scheme.equals("rk4") ? "" : "tolerance: 1e-7"),
            ring(10_000, 5));
    double rate =
        IntStream.rangeClosed(1, 5)
            .mapToDouble(k -> 1 - Math.cos(Math.PI * k / 10))
            .average()
            .orElseThrow();
    EquationWorker worker = new EquationWorker(study, SimulationOptions.ofWidth(1));
    assertThat(worker.cost(new Point()).taskBytes()).isLessThan(1e8);
    assertThat(new InMemoryRun(study, spans -> worker.run(spans, work -> {})).first("m"))
        .isCloseTo(Math.exp(-rate), within(1e-6));
  }

  /** By the Lyapunov equation. Without the links it would be 0.5. */
  @Test
  void aNoisyRingHasItsCovariances() {
    InMemoryRun run =
        InMemoryRun.run(
            read(
                """
                model:
                  indices: {i: 10, j: 10}
                  parameters: {"A[i,j]": {file: links.csv, symmetric: true}}
                  noise: {"xi[i]": white}
                  equations: {"dx[i]/dt": "-x[i] + 2*sum(j, A[i,j]*(x[j] - x[i])) + xi[i]"}
                  initial: {"x[i]": 0}
                time: {end: 200, step: 0.1}
                method: {scheme: implicit}
                realizations: 30
                measure: {own: "time_mean(x[1]^2, from=5)", next: "time_mean(x[1]*x[2], from=5)"}
                """,
                ring(10, 1)),
            SimulationOptions.ofWidth(1));
    run.row(Table.SUMMARY, "own").shows(0.1669925, 0.03);
    run.row(Table.SUMMARY, "next").shows(0.08374063, 0.03);
  }

  @Test
  void aSpikeReachesItsNeighboursInALargeNetwork() {
    InMemoryRun run =
        InMemoryRun.run(
            read(
                """
                model:
                  indices: {i: 10000, j: 10000}
                  parameters: {"A[i,j]": {file: links.csv}}
                  equations: {"dV[i]/dt": i == 7}
                  initial: {"V[i]": 0, "g[i]": 0}
                  events: {"spike[i]": {when: "V[i] > 0.55", set: {"g[j]": "g[j] + 2*A[i,j]"}}}
                time: {end: 1, step: 0.1}
                measure: {m: "final(sum(j, j*g[j]))"}
                """,
                ring(10_000, 2)),
            SimulationOptions.ofWidth(1));
    assertThat(run.first("m")).isEqualTo(2 * (8 + 9));
  }
}
