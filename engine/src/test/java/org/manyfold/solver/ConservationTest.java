package org.manyfold.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.manyfold.study.Table;
import org.manyfold.testing.InMemoryRun;

/** Fluxes at walls, and noise and perturbations under implicit diffusion. */
class ConservationTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          cells | gradient((1 + x)*gradient(u, x), x) + gradient(u*gradient(u, y), y)
          nodes | gradient((1 + x)*gradient(u, x), x) + gradient(u*gradient(u, y), y)
          cells | 0.2*laplacian(u) - gradient(2*u, x) - 3*gradient(y*u^2, y)/100
          nodes | 0.2*laplacian(u) - gradient(2*u, x) - 3*gradient(y*u^2, y)/100
          nodes | gradient(0.2*gradient(u, y) - u*gradient(x*y^2, y), y)
          cells | laplacian(u) + gradient(0.01*xi, y)
          """)
  void aFluxFormKeepsItsMass(String grid, String rate) {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model:
              space: {axes: {x: {length: 1, step: 0.1}, y: {length: 2, step: 0.25}}, grid: %s}
              noise: {xi: white}
              equations: {du/dt: "%s"}
              initial: {u: 1 + x*y + (x < 0.3)}
            time: {end: 0.2, step: 0.001}
            realizations: 1
            measure: {gain: "final(space_mean(u)) - at(space_mean(u), 0)", moved: "final(space_sd(u)) - at(space_sd(u), 0)"}
            """
                .formatted(grid, rate));
    assertThat(run.first("gain")).isCloseTo(0, within(1e-13));
    assertThat(Math.abs(run.first("moved"))).isGreaterThan(0.01);
  }

  @Test
  void aPressureIsNoFluxAndAnOpenEndLetsAFlowOut() {
    String study =
        """
        model:
          space: {axes: {x: {length: 1, step: 0.1}}, boundary: %s}
          equations: {dq/dt: -gradient(q^2/h + h^2/2), dh/dt: 0, dc/dt: -gradient(2*c)}
          initial: {q: 0, h: 1, c: 1}
        time: {end: 0.1, step: 0.01}
        measure: {stir: final(space_max(abs(q))), pile: final(space_sd(c))}
        """;
    InMemoryRun closed = InMemoryRun.run(study.formatted("no-flux"));
    assertThat(closed.first("stir")).isZero();
    assertThat(closed.first("pile")).isGreaterThan(0.1);
    assertThat(InMemoryRun.run(study.formatted("zero-gradient")).first("pile")).isZero();
  }

  /** The sum over the modes of the grid. Noise outside the solve gives 30% to 130% more. */
  @ParameterizedTest
  @CsvSource({"heun, 0.05", "rk4, 0.05", "euler, 0.02"})
  void aNoisyFieldHasItsVarianceAtStepsFarBeyondTheExplicitLimit(String scheme, double step) {
    double exact =
        IntStream.range(0, 50)
                .mapToDouble(k -> 0.5 / (1 + 400 * Math.pow(Math.sin(Math.PI * k / 50), 2)))
                .sum()
            / 5;
    InMemoryRun.run(
            """
            model:
              space: {axes: {x: {length: 5, step: 0.1}}, boundary: periodic}
              noise: {xi: white}
              equations: {du/dt: laplacian(u) - u + xi}
              initial: {u: 0}
            time: {end: 40, step: %s, sample: 0.5}
            method: {diffusion: crank-nicolson, scheme: %s}
            measure: {v: "time_mean(space_mean(u^2), from=5)"}
            """
                .formatted(step, scheme))
        .row(Table.SUMMARY, "v")
        .shows(exact, 0.15 * exact);
  }

  @ParameterizedTest
  @ValueSource(strings = {"cells", "nodes"})
  void noiseInsideTheSolveLeavesAFixedBoundaryItsValue(String grid) {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model:
              space: {axes: {x: {length: 1, step: 0.1}, y: {length: 1, step: 0.2}}, grid: %s, boundary: {fixed: {u: 3}}}
              noise: {xi: white}
              equations: {du/dt: laplacian(u) + 3 - u + 1e-9*xi}
              initial: {u: 2}
            time: {end: 4, step: 0.01}
            method: {diffusion: crank-nicolson}
            realizations: 1
            measure: {off: final(space_max(abs(u - 3)))}
            """
                .formatted(grid));
    assertThat(run.first("off")).isLessThan(1e-7);
  }
}
