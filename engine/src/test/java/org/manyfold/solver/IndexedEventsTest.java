package org.manyfold.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.manyfold.testing.InMemoryRun;

/** Events over indices and in space, against closed forms. */
class IndexedEventsTest {
  /** Each of n oscillators passes a token on. 3 are written out, and 60 are a loop. */
  @ParameterizedTest
  @ValueSource(ints = {3, 60})
  void elementsFireOnTheirOwnAndReachOthers(int n) {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model:
              indices: {i: n, j: n}
              parameters: {n: %d}
              equations:
                dV[i]/dt: 1
              initial:
                V[i]: if(i <= 2, 0, -i/1000)
                g[j]: 0
                product: 1
                next[i]: 0
              events:
                spike[i]:
                  when: V[i] >= 1
                  set:
                    V[i]: 0
                    g[j]: g[j] + (i != j)*t
                    product: 1.01*product
                    next[mod(i, n) + 1]: i
            time: {end: 1.5, step: 0.25}
            measure:
              all: count(spike)
              got: final(g[1])
              grown: final(product)
              passed: final(next[1] + next[3])
              last: final(V[n])
            """
                .formatted(n));
    assertThat(run.first("all")).isEqualTo(n);
    assertThat(run.first("got")).isCloseTo(n - 1 + (n * (n + 1) / 2.0 - 3) / 1000, within(1e-9));
    assertThat(run.first("grown")).isCloseTo(Math.pow(1.01, n), within(1e-12));
    assertThat(run.first("passed")).isEqualTo(n + 2);
    assertThat(run.first("last")).isCloseTo(0.5 - n / 1000.0, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource({
    "'scheme: euler', 0.01",
    "'scheme: dopri5', 1e-6",
    "'diffusion: crank-nicolson', 0.02"
  })
  void aFieldIsHarvestedAsAWhole(String method, double error) {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model:
              space: {axes: {x: {length: 8, step: 1}}}
              equations: {du/dt: laplacian(u) + u}
              initial: {u: x/4}
              events: {harvest: {when: space_mean(u) >= 2, set: {u: u/2}}}
            time: {end: 3, step: 0.002}
            method: {%s}
            measure: {n: count(harvest), mass: final(space_mean(u)), last: first_time(count(harvest) == 4)}
            """
                .formatted(method));
    assertThat(run.first("n")).isEqualTo(4);
    assertThat(run.first("mass")).isCloseTo(Math.exp(3) / 16, within(error));
    assertThat(run.first("last")).isCloseTo(4 * Math.log(2), within(error));
  }

  @Test
  void anEventOfTheWholeFieldHoldsAndDrawsOnceForAll() {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model:
              space: {axes: {x: {length: 3, step: 1}}}
              equations: {du/dt: 1}
              initial: {u: 0}
              events: {reset: {rate: 2, set: {u: "probe(uniform(0, 1), x=0.5)"}, hold: exponential(0.1)}}
            time: {end: 5, step: 0.5}
            realizations: 5
            measure: {spread: final(space_max(u) - space_min(u)), n: count(reset)}
            """);
    assertThat(run.column("spread")).containsOnly(0);
    assertThat(run.first("n")).isPositive();
  }

  @Test
  void cellsFireOneByOne() {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model:
              space: {axes: {x: {length: 3, step: 1}, y: {length: 3, step: 1}}}
              equations: {du/dt: x + 0.01*y}
              initial: {u: 0}
              events: {reset: {when: u >= 1, set: {u: 0}}}
            time: {end: 3, step: 0.5}
            measure: {n: count(reset), corner: "final(probe(u, x=2.5, y=1.5))"}
            """);
    assertThat(run.first("n")).isEqualTo(3 * (1 + 4 + 7));
    assertThat(run.first("corner")).isCloseTo(3 * 2.515 - 7, within(1e-12));
  }
}
