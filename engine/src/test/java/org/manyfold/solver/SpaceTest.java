package org.manyfold.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.manyfold.study.Table;
import org.manyfold.testing.InMemoryRun;

class SpaceTest {
  static Stream<Arguments> grids() {
    Map<String, String> modes =
        new TreeMap<>(
            Map.of(
                "no-flux",
                "cos(pi*#)",
                "periodic",
                "sin(2*pi*# + 1)",
                "{fixed: {u: 0.5}}",
                "sin(pi*#)"));
    return modes.keySet().stream()
        .flatMap(
            boundary ->
                Stream.of("cells", "nodes")
                    .flatMap(
                        grid ->
                            Stream.of("explicit", "crank-nicolson")
                                .flatMap(
                                    diffusion ->
                                        Stream.of(1, 2)
                                            .map(
                                                axes ->
                                                    Arguments.of(
                                                        boundary,
                                                        grid,
                                                        diffusion,
                                                        axes,
                                                        modes.get(boundary))))));
  }

  @ParameterizedTest
  @MethodSource("grids")
  void anEigenmodeDecaysAtItsRateToSecondOrder(
      String boundary, String grid, String diffusion, int axes, String mode) {
    String shape = mode.replace("#", "x") + (axes == 2 ? "*" + mode.replace("#", "y/2") : "");
    InMemoryRun run =
        InMemoryRun.run(
            """
            model:
              space: {axes: {x: {length: 1, step: h}%s}, boundary: %s, grid: %s}
              parameters: {rate: %s*pi^2}
              equations: {du/dt: 0.1*laplacian(u)}
              initial: {u: 0.5 + %s}
            time: {end: 0.5, step: %s, sample: 0.5}
            method: {diffusion: %s}
            sweep: {h: [1/8, 1/16, 1/32]}
            measure: {error: final(sqrt(space_mean((u - 0.5 - exp(-0.1*rate*t)*%s)^2)))}
            """
                .formatted(
                    axes == 2 ? ", y: {length: 2, step: 2*h}" : "",
                    boundary,
                    grid,
                    (boundary.equals("periodic") ? 4 : 1) * (axes == 2 ? 1.25 : 1),
                    shape,
                    diffusion.equals("explicit") ? "1/1024" : "h/4",
                    diffusion,
                    shape));
    assertThat(run.order("error", "h")).isCloseTo(2, within(0.1));
    assertThat(run.column("error")[2]).isLessThan(1e-3);
  }

  @ParameterizedTest
  @CsvSource({
    "cells, explicit, euler",
    "nodes, explicit, rk4",
    "cells, crank-nicolson, heun",
    "nodes, crank-nicolson, euler"
  })
  void noFluxConservesMass(String grid, String diffusion, String scheme) {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model:
              space: {axes: {x: {length: 5, step: 0.5}, y: {length: 3, step: 0.25}}, grid: %s}
              equations: {du/dt: laplacian(u)}
              initial: {u: uniform(0, 1) + x}
            time: {end: 2, step: 0.01}
            method: {diffusion: %s, scheme: %s}
            realizations: 1
            measure: {gain: "final(space_mean(u)) - at(space_mean(u), 0)", smoothing: "final(space_sd(u))/at(space_sd(u), 0)"}
            """
                .formatted(grid, diffusion, scheme));
    assertThat(run.first("gain")).isCloseTo(0, within(1e-12));
    assertThat(run.first("smoothing")).isLessThan(0.5);
  }

  /** Each mode is an autoregression whose variance is known, and the cell volume is 1/8. */
  @Test
  void aLinearFieldHasItsExactVarianceOnUnequalAxes() {
    double exact = 0;
    for (int mode = 0; mode < 32; mode++) {
      double rate =
          1
              + 0.1
                  * (16 * Math.pow(Math.sin(Math.PI * (mode / 8) / 4), 2)
                      + 64 * Math.pow(Math.sin(Math.PI * (mode % 8) / 8), 2));
      exact += 8 / (rate * (2 - 0.05 * rate)) / 32;
    }
    InMemoryRun run =
        InMemoryRun.run(
            """
            model:
              space: {axes: {x: {length: 2, step: 0.5}, y: {length: 2, step: 0.25}}, boundary: periodic}
              noise: {xi: white, all: {type: white, space: uniform}}
              equations: {du/dt: 0.1*laplacian(u) - u + xi, dv/dt: -v + all}
              initial: {u: 0, v: 0}
            time: {end: 200, step: 0.05, sample: 1}
            method: {scheme: euler}
            realizations: 200
            measure: {local: "time_mean(space_mean(u^2), from=10)", uniform: "time_mean(space_mean(v^2), from=10)", spread: time_max(space_max(v) - space_min(v))}
            """);
    run.row(Table.SUMMARY, "local").shows(exact, 0.05 * exact);
    run.row(Table.SUMMARY, "uniform").shows(1 / 1.95, 0.1);
    assertThat(run.first("spread")).isZero();
  }

  @Test
  void nagumosFrontMovesAtItsClosedFormSpeed() {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model:
              space: {axes: {x: {length: 100, step: 0.1}}}
              equations: {du/dt: laplacian(u) + u*(1 - u)*(u - 0.25)}
              initial: {u: 1/(1 + exp((x - 30)/sqrt(2)))}
            time: {end: 60, step: 0.05, sample: 10}
            method: {diffusion: crank-nicolson, scheme: heun}
            measure: {speed: "100*(final(space_mean(u)) - at(space_mean(u), 10))/50"}
            """);
    assertThat(run.first("speed")).isCloseTo(Math.sqrt(2) * 0.25, within(2e-4));
  }

  @Test
  void gradientsProbesAndExtremesOfAPlane() {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model:
              space: {axes: {x: {length: 4, step: 0.5}, y: {length: 2, step: 0.25}}, grid: nodes}
              equations: {du/dt: 0}
              initial: {u: 3*x - 4*y}
            time: {end: 1, step: 1}
            measure:
              slope: final(probe(gradient(u), x=2, y=1))
              along: final(probe(gradient(u, y), x=2, y=1))
              between: final(probe(u, x=1.2, y=0.3))
              low: final(space_min(u))
              high: final(space_max(u))
              middle: final(space_mean(u))
            """);
    Map.of("slope", 5.0, "along", -4.0, "between", 2.4, "low", -8.0, "high", 12.0, "middle", 2.0)
        .forEach(
            (name, exact) -> assertThat(run.first(name)).as(name).isCloseTo(exact, within(1e-12)));
  }

  @Test
  void aLatticeSpreadsASeedByTheBinomialLaw() {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model:
              space: {axes: {i: {length: 12, step: 1}}, boundary: periodic, grid: nodes}
              equations: {next(u): u + laplacian(u)/4}
              initial: {u: i == 0}
            time: {end: 2}
            record: {field: {path: u, at: [2]}, counts: {histogram: u, from: 1, range: [0, 1], bins: 2}}
            """);
    assertThat(run.rows(Table.PATHS).stream().map(row -> 16 * row.real("value")))
        .containsExactly(6.0, 4.0, 1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0, 4.0);
    assertThat(run.rows(Table.HISTOGRAMS).stream().map(row -> row.real("count")))
        .containsExactly(12.0, 0.0);
  }

  @Test
  void localColouredNoiseScalesWithTheCell() {
    InMemoryRun.run(
            """
            model:
              space: {axes: {x: {length: 4, step: 0.25}}}
              noise: {u: {type: ou, sd: 1, tau: 1}}
              equations: {dv/dt: u}
              initial: {v: 0}
            time: {end: 10, step: 1}
            realizations: 2000
            measure: {m: final(space_mean(u)^2)}
            """)
        .row(Table.SUMMARY, "m")
        .shows(0.25, 0.1);
  }
}
