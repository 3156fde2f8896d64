package org.manyfold.solver;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.manyfold.study.Table;
import org.manyfold.testing.InMemoryRun;

class SchemesTest {
  /** Geometric Brownian motion beside its own Wiener process, from which the exact path follows. */
  private static String growth(String scheme, String calculus, String rest) {
    return """
    model:
      calculus: %s
      parameters: {mu: 0.5, s: 0.8, h: 0.01, shift: %s}
      noise: {xi: white}
      equations: {dx/dt: mu*x + s*x*xi, dW/dt: xi}
      initial: {x: 1, W: 0}
    time: {end: 1, step: h, sample: 1}
    method: {scheme: %s}
    measure:
      error: final(abs(x - exp(mu - shift + s*W)))
      logarithm: final(log(x) - s*W)
    """
            .formatted(calculus, calculus.equals("ito") ? "s^2/2" : "0", scheme)
        + rest;
  }

  @ParameterizedTest
  @CsvSource({"ito, 0.18", "stratonovich, 0.5"})
  void rk4AndLogarithmsKeepTheCalculus(String calculus, double drift) {
    assertThat(InMemoryRun.run(growth("rk4", calculus, "realizations: 20")).column("logarithm"))
        .satisfies(
            all -> assertThat(Arrays.stream(all)).allMatch(each -> Math.abs(each - drift) < 1e-3));
    InMemoryRun positive =
        InMemoryRun.run(
            growth("euler", calculus, "realizations: 20")
                .replace("  initial", "  positive: [x]\n  initial"));
    assertThat(positive.row(Table.SUMMARY, "error").real("max")).isLessThan(1e-12);
  }

  /**
   * With additive noise the stationary variance of each scheme is known; its bias is the weak
   * error.
   */
  @ParameterizedTest
  @CsvSource({"euler, 0.4, 0.625", "heun, 0.2, 0.4945055"})
  void hasTheWeakErrorOfItsOrder(String scheme, double step, double variance) {
    InMemoryRun.run(
            """
            model: {noise: {xi: white}, equations: {dx/dt: -x + xi}, initial: {x: 0}}
            time: {end: 8000, step: %s}
            method: {scheme: %s}
            realizations: 1000
            measure: {v: time_mean(x^2, from=20)}
            """
                .formatted(step, scheme))
        .row(Table.SUMMARY, "v")
        .shows(variance, 0.005);
  }

  @Test
  void convertsTheDriftOfCorrelatedNoises() {
    InMemoryRun.run(
            """
            model:
              calculus: stratonovich
              noise: {a: white, b: white}
              correlate: [[a, b, 0.5]]
              equations: {dx/dt: x*(a + b)}
              initial: {x: 1}
            time: {end: 1, step: 0.001, sample: 1}
            method: {scheme: euler}
            realizations: 20000
            measure: {m: final(log(x))}
            """)
        .row(Table.SUMMARY, "m")
        .shows(0, 0.5);
  }

  @Test
  void colouredNoiseIsStationaryAndExactAtAnyStep() {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model:
              noise: {u: {type: ou, sd: 2, tau: 1}, v: {type: ou, sd: 1, tau: 4}}
              correlate: [[u, v, 0.5]]
              equations: {dx/dt: u + v}
              initial: {x: 0}
            time: {end: 6, step: 2}
            realizations: 100000
            measure: {start: "at(u^2, 0)", last: final(u^2), lag: "at(u, 2)*at(u, 4)", cross: final(u*v), early: "at(u*v, 0)"}
            """);
    Map.of("start", 4.0, "last", 4.0, "lag", 4 * Math.exp(-2), "cross", 0.8, "early", 0.8)
        .forEach((name, exact) -> run.row(Table.SUMMARY, name).shows(exact, 0.19));
  }

  @Test
  void boundsClipReflectAndAbsorb() {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model:
              equations: {next(a): a + v, next(b): b + v, next(c): c + v, next(free): free + v}
              let: {v: "if(t < 2, -0.75, 0.5)"}
              bounds: {a: {min: 0, by: clip}, b: {min: 0, max: 1, by: reflect}, c: {min: 0, by: absorb}}
              initial: {a: 1, b: 1, c: 1, free: 1}
            time: {end: 3}
            measure: {a: final(a), b: final(b), c: final(c), free: final(free)}
            """);
    assertThat(Stream.of("a", "b", "c", "free").map(run::first))
        .containsExactly(0.5, 1.0, 0.0, 0.0);
  }

  @Test
  void aMapUpdatesAllStatesAtOnce() {
    InMemoryRun run =
        InMemoryRun.run(
            "{model: {equations: {next(x): y, next(y): x + y}, initial: {x: 0, y: x + 1}}, time:"
                + " {end: 10}, measure: {m: final(x)}}");
    assertThat(run.first("m")).isEqualTo(55);
  }

  @Test
  void randomStartsHaveTheirDistributions() {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model: {equations: {dx/dt: 0, dy/dt: 0}, initial: {x: uniform(1, 3), y: x + normal(5, 2)}}
            time: {end: 1, step: 1}
            realizations: 40000
            measure: {x: final(x), z: final(y - x)}
            derive: {vx: var(x), mz: mean(z), sz: sd(z)}
            """);
    Map.of("vx", 1 / 3.0, "mz", 5.0, "sz", 2.0)
        .forEach((name, exact) -> run.row(Table.DERIVED, name).shows(exact, 0.1));
  }
}
