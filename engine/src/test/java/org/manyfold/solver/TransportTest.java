package org.manyfold.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.manyfold.study.Table;
import org.manyfold.testing.InMemoryRun;

/** Diffusion and advection in flux form, boundaries by side, and the third axis. */
class TransportTest {
  /** The errors are means over the cells. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "boundary: periodic | advection(u, -1) | sin(2*pi*(x + t))",
        "boundary: {x: {low: {fixed: {u: exp(-t)}}, high: outflow}} | advection(u, 1) | exp(x - t)",
        "boundary: {x: {low: outflow, high: {fixed: {u: 0.5}}}} | advection(u, -1 - x) | 1/(1 + x)",
        "grid: nodes, boundary: {x: {low: {fixed: {u: 1}}, high: outflow}} | advection(u, 1) - u |"
            + " exp(-x)",
        "boundary: {x: {low: {fixed: {u: 0}}, high: {fixed: {u: log(2)}}}} | diffusion(u, (1 +"
            + " x)/9) | log(1 + x)",
        "grid: nodes, boundary: {fixed: {u: (1 + x)^(1/3)}} | diffusion(u, u^2/9) | (1 + x)^(1/3)",
        "boundary: no-flux | diffusion(u, 0.1) + advection(u, 0.1) | exp(x)"
      })
  void smoothFieldsConvergeAtSecondOrder(String space, String rate, String solution) {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model:
              space: {axes: {x: {length: 1, step: h}}, %s}
              let: {exact: %s}
              equations: {du/dt: "%s"}
              initial: {u: exact}
            time: {end: 0.5, step: h^2, sample: 0.5}
            sweep: {h: [1/32, 1/64, 1/128]}
            measure: {error: final(space_mean(abs(u - exact)))}
            """
                .formatted(space, solution, rate));
    assertThat(run.order("error", "h")).isCloseTo(2, within(0.25));
  }

  @Test
  void aFrontHasNoWiggles() {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model:
              space: {axes: {x: {length: 150, step: 1.5}}, boundary: {x: {low: {fixed: {u: 80}}, high: outflow}}}
              equations: {du/dt: "advection(u, 0.5)"}
              initial: {u: 0}
            time: {end: 600, step: 1, sample: 1}
            method: {scheme: heun}
            measure: {top: time_max(space_max(u)), low: time_min(space_min(u)), mass: "at(150*space_mean(u), 100)", edge: "at(probe(u, x=60), 100)"}
            """);
    assertThat(run.first("top")).isCloseTo(80, within(1e-12));
    assertThat(run.first("low")).isCloseTo(0, within(1e-12));
    assertThat(run.first("mass")).isCloseTo(4000, within(1e-9));
    // Plain upwind differences would leave 9 there.
    assertThat(run.first("edge")).isLessThan(0.1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"boundary: no-flux", "boundary: periodic", "grid: nodes, boundary: {y: periodic}"})
  void massIsConservedInACube(String space) {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model:
              space: {axes: {x: {length: 4, step: 1}, y: {length: 2.5, step: 0.5}, z: {length: 6, step: 2}}, %s}
              equations: {du/dt: "diffusion(u, 0.1*u) + diffusion(u, 0.1 + x*y*z/99) + advection(u, u - 1, y + sin(t), -0.3)"}
              initial: {u: "uniform(0.5, 1.5)"}
            time: {end: 2, step: 0.02}
            realizations: 1
            measure: {gain: "final(space_mean(u)) - at(space_mean(u), 0)", spread: final(space_sd(u))}
            """
                .formatted(space));
    assertThat(run.first("gain")).isCloseTo(0, within(1e-13));
    assertThat(run.first("spread")).isGreaterThan(0.1);
  }

  /** Resistances add up: the flux is 1/(1/1 + 1/4). */
  @Test
  void twoLayersCarryTheExactFlux() {
    assertThat(
            InMemoryRun.run(
                    """
                    model:
                      space: {axes: {x: {length: 2, step: 0.25}}, boundary: {x: {low: {fixed: {u: 1}}, high: {fixed: {u: 0}}}}}
                      parameters: {D: "uniform(4, 4)"}
                      equations: {du/dt: "diffusion(u, if(x < 1, 1, D))"}
                      initial: {u: 0}
                    time: {end: 30, sample: 30}
                    method: {scheme: rosenbrock}
                    measure: {m: "final(probe(u, x=0.5))"}
                    """)
                .first("m"))
        .isCloseTo(0.6, within(1e-8));
  }

  /** Groundwater drains as sqrt(1 - x), and Burgers's wave leaves as x/(1 + t). */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"diffusion(u, u) | 1 | 1 - x | 0.5", "advection(u, u/2) | 0 | x | 0.15"})
  void aFixedSideAtWhichNothingMovesDamsNothing(
      String rate, String low, String initial, double exact) {
    assertThat(
            InMemoryRun.run(
                    """
                    model:
                      space: {axes: {x: {length: 1, step: 0.05}}, boundary: {x: {low: {fixed: {u: %s}}, high: {fixed: {u: 0}}}}}
                      equations: {du/dt: "%s"}
                      initial: {u: %s}
                    time: {end: 4, step: 0.0005}
                    measure: {m: "final(probe(u, x=0.75))", top: final(space_max(u))}
                    """
                        .formatted(low, rate, initial))
                .rows(Table.RUNS)
                .get(0))
        .satisfies(
            row -> {
              assertThat(row.real("m")).isCloseTo(exact, within(0.002));
              assertThat(row.real("top")).isLessThan(2 * exact);
            });
  }

  /** The slowest mode between a fixed side and a wall is a quarter of a wave. */
  @ParameterizedTest
  @CsvSource({
    "cells, explicit",
    "cells, crank-nicolson",
    "nodes, explicit",
    "nodes, crank-nicolson"
  })
  void eachSideOfACubeHasItsOwnBoundary(String grid, String diffusion) {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model:
              space:
                axes: {x: {length: 4, step: 1}, y: {length: 6, step: 1}, z: {length: 5, step: 1}}
                grid: %s
                boundary: {x: {high: {fixed: {u: 3}}}, y: periodic}
              let: {mode: cos(pi*x/8)*sin(pi*y/3)*cos(pi*z/5)}
              equations: {du/dt: laplacian(u)}
              initial: {u: 3 + mode}
            time: {end: 1, step: 0.005}
            method: {diffusion: %s}
            measure:
              error: final(space_max(abs(u - 3 - mode*exp(2*(cos(pi/8) + cos(pi/3) + cos(pi/5) - 3)))))
              corner: "final(probe(u, x=4, y=0, z=5))"
            """
                .formatted(grid, diffusion));
    assertThat(run.first("error")).isLessThan(1e-6);
    assertThat(run.first("corner")).isCloseTo(3, within(1e-12));
  }

  /** By the sum over the 512 modes. Without the third axis it would be 0.127. */
  @Test
  void theNoisyHeatEquationHasItsVarianceInACube() {
    InMemoryRun.run(
            """
            model:
              space: {axes: {x: {length: 8, step: 1}, y: {length: 8, step: 1}, z: {length: 8, step: 1}}, boundary: periodic}
              noise: {xi: white}
              equations: {du/dt: laplacian(u) - u + xi}
              initial: {u: 0}
            time: {end: 20, step: 0.01, sample: 0.5}
            method: {scheme: euler}
            realizations: 20
            measure: {v: "time_mean(space_mean(u^2), from=5)"}
            """)
        .row(Table.SUMMARY, "v")
        .shows(0.08786778, 0.0025);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "boundary: {left: outflow} | advection(u, 1) | not an axis",
        "boundary: {x: {low: periodic}} | advection(u, 1) | joins both ends",
        "boundary: {x: {low: inflow}} | advection(u, 1) | low: {fixed: {u: 0}}",
        "boundary: {x: {low: {fixed: {u: 1}}, high: {fixed: {}}}} | laplacian(u) | on every fixed"
            + " side",
        "grid: nodes, boundary: {fixed: {u: t}} | laplacian(u) | grid: cells",
        "boundary: periodic | advection(u, 20) | time.step of 0.025",
        "boundary: periodic | u - advection(u, 1) | negative speed",
        "boundary: periodic | diffusion(0.1, u) | field first",
        "boundary: {fixed: 1} | laplacian(u) | fixed: {u: 1}",
        "boundary: periodic | advection(u) | advection(field, vx)"
      })
  void aMistakeIsRefusedWithItsRemedy(String space, String rate, String message) {
    assertThat(
            InMemoryRun.refusal(
                "{model: {space: {axes: {x: {length: 9, step: 1}}, %s}, equations: {du/dt: '%s'}, initial: {u: 1}}, time: {end: 1, step: 0.1}}"
                    .formatted(space, rate)))
        .contains(message);
  }
}
