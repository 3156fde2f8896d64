package org.manyfold.transform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.manyfold.testing.InMemoryRun;

/** Rates are reassociated for speed. That may move a rounding and nothing else. */
class ReassociationTest {
  @Provide
  Arbitrary<String> rates() {
    return Arbitraries.lazyOf(
        () -> Arbitraries.of("x", "y", "N[1]", "N[2]", "k", "1", "0.7", "cos(t)"),
        () -> Arbitraries.of("x", "y", "x*y", "k*x", "sum(j, c[j]*N[j])", "x/(k + y)"),
        () ->
            Combinators.combine(rates(), Arbitraries.of("+", "-", "*"), rates())
                .as((a, op, b) -> "(" + a + op + b + ")"),
        () ->
            Combinators.combine(
                    rates(), Arbitraries.of("-(%s)", "(%s/k)", "(%s/(k + y))", "(%s/x)", "sin(%s)"))
                .as((a, form) -> form.formatted(a)));
  }

  /** Measures are evaluated as written. */
  @Property(tries = 150, seed = "1")
  void aRateKeepsItsValue(
      @ForAll("rates") String first, @ForAll("rates") String second, @ForAll boolean adds) {
    String rate = first + (adds ? " + " : " - ") + second;
    InMemoryRun run =
        InMemoryRun.run(
            """
            model:
              indices: {i: 2, j: 2}
              parameters: {k: 1.3, c: [0.4, -0.9]}
              equations: {dx/dt: 0, dy/dt: 0, "dN[i]/dt": 0, dz/dt: "%s"}
              initial: {x: 0.83, y: 1.21, "N[i]": i/3, z: 0}
            time: {end: 1, step: 1}
            method: {scheme: euler}
            measure: {stepped: final(z), written: "at(%s, 0)"}
            """
                .formatted(rate, rate));
    double written = run.first("written");
    assertThat(run.first("stepped")).isCloseTo(written, within(1e-12 * (1 + Math.abs(written))));
  }

  /** Each of these states is unstable, so the least asymmetry would grow to order one. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0.3*x - 0.3*y + cos(t) | 0.3*y - 0.3*x + cos(t)",
        "x*(1 - x - 1.7*y) + cos(t)/9 | cos(t)/9 + y*(1 - y - 1.7*x)",
        "0.3*sin(x) - 0.7*y + cos(t) | -0.7*x + 0.3*sin(y) + cos(t)"
      })
  void aSymmetricStateStaysSymmetric(String first, String second) {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model: {equations: {dx/dt: %s, dy/dt: %s}, initial: {x: 0.37, y: 0.37}}
            time: {end: 200, step: 0.1}
            measure: {gap: time_max(abs(x - y))}
            """
                .formatted(first, second));
    assertThat(run.first("gap")).isZero();
  }

  @Test
  void aMapIsRoundedAsWrittenAndItsStatesChangeAtOnce() {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model:
              equations: {next(x): 3.9*x - 3.9*x*x, next(a): b, next(b): a}
              initial: {x: 0.2, a: 1, b: 2}
            time: {end: 501}
            measure: {x: final(x), both: final(10*a + b)}
            """);
    double x = 0.2;
    for (int step = 0; step < 501; step++) {
      x = 3.9 * x - 3.9 * x * x;
    }
    assertThat(run.first("x")).isEqualTo(x);
    assertThat(run.first("both")).isEqualTo(21);
  }
}
