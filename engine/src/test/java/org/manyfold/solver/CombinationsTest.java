package org.manyfold.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.concurrent.atomic.DoubleAdder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.manyfold.batch.EquationWorker;
import org.manyfold.results.RealizationSpan;
import org.manyfold.simulate.SimulationOptions;
import org.manyfold.study.Point;
import org.manyfold.study.Study;
import org.manyfold.testing.InMemoryRun;

/** Paths through the solvers that only two features together take. */
class CombinationsTest {
  private static final String INTEGRAL =
      """
      model:
        calculus: stratonovich
        noise: {u: {type: ou, sd: 1, tau: 2}, xi: white}
        equations: {dz/dt: u, dy/dt: 3*t^2, dx/dt: %s}
        initial: {z: 0, y: 0, x: 0}
      time: {end: 3, step: 0.25, sample: 0.75}
      method: {scheme: %s}
      realizations: 3
      measure: {z: final(z), y: final(y)}
      """;

  /** Coloured noise is linear between steps, so every scheme here integrates the same trapezia. */
  private static double[] trapezia() {
    return InMemoryRun.run(INTEGRAL.formatted("xi", "heun")).column("z");
  }

  @Test
  void adaptiveStepsFollowColouredNoise() {
    InMemoryRun run = InMemoryRun.run(INTEGRAL.formatted("0", "dopri5").replace(", xi: white", ""));
    assertThat(run.column("z")).containsExactly(trapezia(), within(1e-12));
    assertThat(run.first("y")).isCloseTo(27, within(1e-12));
  }

  @Test
  void substepsHaveTheirOwnTimesAndColouredNoise() {
    InMemoryRun run = InMemoryRun.run(INTEGRAL.formatted("(1 + (x > 0))*xi", "heun"));
    assertThat(run.column("z")).containsExactly(trapezia(), within(1e-12));
    // The error of the trapezium rule, at a 32nd of the step.
    assertThat(run.first("y")).isCloseTo(27 + 1.5 / (128 * 128), within(1e-12));
  }

  /** The cosine is an eigenvector of the grid, with the eigenvalue 2 cos(pi/4) - 2. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          no-flux  | scheme: dopri5                           | 0                | 1e-7
          periodic | scheme: euler, diffusion: crank-nicolson | 0                | 1e-4
          no-flux  | scheme: euler, diffusion: crank-nicolson | 0                | 1e-4
          no-flux  | scheme: heun, diffusion: crank-nicolson  | (1 + (v > 0))*xi | 1e-7
          """)
  void aWaveDecaysAtItsRate(String boundary, String method, String other, double error) {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model:
              calculus: stratonovich
              space: {axes: {x: {length: 8, step: 1}}, boundary: %s}
              noise: {%s}
              equations: {du/dt: laplacian(u), dv/dt: %s}
              initial: {u: cos(pi*x/4), v: 0}
            time: {end: 2, step: 0.05}
            method: {%s}
            realizations: 1
            measure: {error: final(space_max(abs(u - cos(pi*x/4)*exp((sqrt(2) - 2)*t))))}
            """
                .formatted(
                    boundary,
                    other.equals("0") ? "" : "xi: {type: white, space: uniform}",
                    other,
                    method));
    assertThat(run.first("error")).isLessThan(error);
  }

  @Test
  void aBoundHoldsWhereImplicitDiffusionUndershoots() {
    String study =
        """
        model:
          space: {axes: {x: {length: 9, step: 1}}}
          equations: {du/dt: 10*laplacian(u), dfree/dt: 10*laplacian(free)}
          bounds: {u: {min: 0, by: clip}}
          initial: {u: x == 4.5, free: x == 4.5}
        time: {end: 1, step: 1}
        method: {scheme: euler, diffusion: crank-nicolson}
        measure: {bound: final(space_min(u)), unbound: final(space_min(free))}
        """;
    InMemoryRun run = InMemoryRun.run(study);
    assertThat(run.first("unbound")).isLessThan(-0.1);
    assertThat(run.first("bound")).isZero();
  }

  /** Its argument is no straight line in time, so it has no breakpoint. */
  @Test
  void theSampleIntervalLimitsAStepUnderForcing() {
    InMemoryRun run =
        InMemoryRun.run(
            "{model: {equations: {dx/dt: exp(-((t^2 - 6400)/40)^2)}, initial: {x: 1}}, time: {end:"
                + " 100, sample: 0.5}, method: {scheme: dopri5}, measure: {m: final(x)}}");
    assertThat(run.first("m")).isCloseTo(1 + Math.sqrt(Math.PI) / 4, within(1e-5));
  }

  @Test
  void theFirstAdaptiveStepDoesNotPassAPulse() {
    InMemoryRun run =
        InMemoryRun.run(
            "{model: {equations: {dx/dt: 1e12*(1e-9 < t < 1.001e-9)}, initial: {x: 1}}, time: {end:"
                + " 1, sample: 1}, method: {scheme: dopri5}, measure: {m: final(x)}}");
    assertThat(run.first("m")).isCloseTo(2, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"heun, u", "dopri5, u", "dopri5, 1"})
  void progressAddsUpToTheRealizations(String scheme, String rate) {
    Study study =
        InMemoryRun.read(
            "{model: {noise: {%s}, equations: {dx/dt: %s}, initial: {x: 0}}, time: {end: 4, step: 0.25, sample: 0.5}, method: {scheme: %s}, measure: {m: time_mean(x)}}"
                .formatted(rate.equals("u") ? "u: {type: ou, sd: 1, tau: 1}" : "", rate, scheme));
    DoubleAdder done = new DoubleAdder();
    new EquationWorker(study, SimulationOptions.ofWidth(1))
        .run(List.of(new RealizationSpan(new Point(), 0, 3)), done::add);
    assertThat(done.sum()).isCloseTo(3, within(1e-12));
  }
}
