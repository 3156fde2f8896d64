package org.manyfold.frontend;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.manyfold.input.InputException;
import org.manyfold.input.Numbers;
import org.manyfold.study.Table;
import org.manyfold.testing.InMemoryRun;

/** Functions, random parameters, draws under let, and a start other than zero. */
class DefinitionsTest {
  @Test
  void functionsTakeArgumentsAndCallOneAnother() {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model:
              indices: {i: 3, j: 3}
              parameters: {K: 100, w: [1, 2, 4], c: "hill(2, 2, 3)"}
              functions:
                hill(x, K, n): x^n/(K^n + x^n)
                power(t): hill(t, n=2, K=1)
                weighted(y): sum(j, w[j]*y)
                pick(i): w[i]
                swing(e): time_max(e) - time_min(e)
                p(z): 2*z
              equations:
                dx[i]/dt: sum(j, weighted(w[j])) + pick(mod(i, 3) + 1)
              initial: {x: c}
            time: {end: 1, step: 0.5}
            outcomes: {all: t > 0}
            measure: {a: "final(x[1])", b: "power(3)", s: "swing(p(t))"}
            derive: {share: p(all)}
            """);
    assertThat(run.first("a")).isCloseTo(0.5 + 49 + 2, within(1e-12));
    assertThat(run.first("b")).isEqualTo(0.9);
    assertThat(run.first("s")).isEqualTo(2);
    assertThat(run.row(Table.DERIVED, "share").estimate()).isEqualTo(1);
  }

  @Test
  void aDrawIsOneForEachCallAndALetIsOneForEachStep() {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model:
              functions: {nothing(x): x - x, kick(s): "normal(0, s)"}
              let: {z: kick(1)}
              equations:
                next(a): a + z - z + nothing(normal(0, 1))
                next(b): b + kick(1) - kick(1)
                next(c): c + z
              initial: {a: 0, b: 0, c: 0}
            time: {end: 4}
            realizations: 4000
            measure: {none: final(a), two: final(b^2), one: final(c^2)}
            """);
    assertThat(run.column("none")).containsOnly(0);
    run.row(Table.SUMMARY, "two").shows(8, 2);
    run.row(Table.SUMMARY, "one").shows(4, 1);
  }

  /** Wright and Fisher's model with selection, from a linear solve on its transition matrix. */
  @Test
  void aBinomialMapFixesAsItsMarkovChainDoes() {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model: {equations: {next(X): "binomial(100, X*1.02/(100 + 0.02*X))"}, initial: {X: 1}}
            time: {end: 5000}
            realizations: 60000
            outcomes: {fixed: {stop: X == 100}, lost: {stop: X == 0}}
            measure: {generations: final(t)}
            """);
    run.row(Table.OUTCOMES, "fixed").shows(0.03965317, 0.01);
    run.row(Table.SUMMARY, "generations").shows(13.54556, 1.5);
  }

  @Test
  void aRandomParameterIsAColumnAndStaysFixed() {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model:
              parameters: {half: log(2)/k, k: "lognormal(0, 0.5)"}
              equations: {dx/dt: -k*x}
              initial: {x: half}
            time: {end: 1, step: 0.01}
            method: {scheme: rk4}
            realizations: 4000
            measure: {m: final(x)/half, gap: log(m) + k, rate: lyapunov() + k}
            derive: {typical: mean(k)}
            """);
    assertThat(
            DoubleStream.concat(
                DoubleStream.of(run.column("gap")), DoubleStream.of(run.column("rate"))))
        .allMatch(gap -> Math.abs(gap) < 1e-5);
    assertThat(run.first("half") * run.first("k")).isCloseTo(Math.log(2), within(1e-15));
    run.row(Table.DERIVED, "typical").shows(Math.exp(0.125), 0.1);
    run.row(Table.SUMMARY, "m").shows(0.3699, 0.03);
  }

  @Test
  void aRandomAmplitudeIsAdditiveNoiseAndElementsAreDrawnApart() {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model:
              indices: {i: 4}
              parameters:
                s: uniform(0, 3)
                w[i]: normal(0, 1)
              noise: {xi: white}
              equations: {dx/dt: s*xi}
              initial: {x: 0}
            time: {end: 1, step: 0.5}
            realizations: 8000
            measure: {m: final(x^2), total: "sum(i, w[i])^2"}
            """);
    run.row(Table.SUMMARY, "m").shows(3, 0.7);
    run.row(Table.SUMMARY, "total").shows(4, 1);
  }

  /** Kuramoto's r is the root of 1 - 2g/K. Half the width g would give 0.866. */
  @Test
  void oscillatorsWithLorentzianFrequenciesSynchronise() {
    InMemoryRun.run(
            """
            model:
              indices: {i: 500, j: 500}
              parameters: {"w[i]": "cauchy(0, 0.5)"}
              let: {C: "sum(j, cos(th[j]))/500", S: "sum(j, sin(th[j]))/500"}
              equations: {"dth[i]/dt": "w[i] + 2*(S*cos(th[i]) - C*sin(th[i]))"}
              initial: {th: 0}
            time: {end: 15, step: 0.05, sample: 0.5}
            method: {scheme: heun}
            realizations: 12
            measure: {r: "time_mean(hypot(C, S), from=10)"}
            """)
        .row(Table.SUMMARY, "r")
        .shows(Math.sqrt(0.5), 0.15);
  }

  @ParameterizedTest
  @CsvSource({"1, rk4", "-7.3, dopri5", "2020.1, dopri5"})
  void allTimesAreOnTheUsersClock(double start, String scheme) {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model: {parameters: {a: %s}, equations: {dx/dt: t}, initial: {x: t}}
            time: {start: a, end: %s, step: 0.1}
            method: {scheme: %s}
            outcomes: {late: {stop: t > a + 1.75}}
            measure: {m: "at(x, %s)", then: first_time(t > a + 0.25), mean: "time_mean(t, from=%4$s, to=%s)"}
            record: {r: {path: x, from: %4$s}}
            """
                .formatted(
                    start,
                    Numbers.decimalSum(start, 2),
                    scheme,
                    Numbers.decimalSum(start, 0.3),
                    Numbers.decimalSum(start, 0.6)));
    assertThat(run.first("m")).isCloseTo(1.3 * start + 0.045, within(1e-9));
    assertThat(run.first("then")).isCloseTo(start + 0.25, within(1e-9));
    assertThat(run.first("mean")).isCloseTo(start + 0.5, within(1e-9));
    assertThat(run.first("end_time")).isCloseTo(start + 1.75, within(1e-9));
    assertThat(run.rows(Table.PATHS).get(1).real("time")).isEqualTo(Numbers.decimalSum(start, 0.4));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
                  functions: {f(x): g(x), g(x): f(x)} | f(x) | circular definition: f -> g -> f
                  functions: {f: 2*x} | x | is not the head of a function
                  functions: {f(a, b): a*b} | f(x) | f lacks its argument 'b'
                  functions: {f(a): a} | f | Call it, as in f(x)
                  functions: {hill(a): a} | hil(x) | Did you mean 'hill'?
                  parameters: {k: 1} | normal(0, 1) | what changes all the time is a noise
                  parameters: {k: x} | k | a formula of states or time belongs under let
                  parameters: {k: "uniform(1, 2)"}, bounds: {x: {max: k}} | k | has to be the same in all of them
                  parameters: {k: 1}, events: {e: {at: 1, set: {k: 2}}} | k | move it to model.initial
                  events: {e: {at: 1, set: {y: 2}}} | 1 | needs just a value under model.initial
                  indices: {i: 0..2} | 1 | an index runs from 1
              indices: {i: 2}, parameters: {w: [1, 2]} | max(i, w[i]) | does not run over an index
              parameters: {w: [1, 2], k: 1 + bernoulli(0.5)} | w[k] | sum(j, (j == k)*w[j])
              events: {e: {set: {x: 2}}} | 1 | takes one of when, at, every and rate
                  events: {e: {when: x > 1, rate: 2}} | 1 | this has when and rate
                  events: {e: {when: x - 1}} | 1 | when takes a condition
                  events: {e: {when: t == 5}} | 1 | for a time, use at
                  events: {e: {at: -1}} | 1 | lies before the start
                  events: {e: {at: 1995-06-01}} | 1 | looks like a date
          events: {e: {every: 0}} | 1 | Give a positive one
                  events: {e: {every: exponential(1)}} | 1 | For random times, use rate
                  events: {e: {rate: -1}} | 1 | Make it 0 or more
                  events: {e: {rate: 1, hold: 1}} | 1 | this event sets none
                  events: {spike: {rate: 1}} | count(spik) | Did you mean 'spike'?
                  events: {spike: {rate: 1}} | spike | count(spike) says how often
          """)
  void mistakesAreRefusedWithTheirRemedy(String more, String rate, String message) {
    assertThatThrownBy(
            () ->
                InMemoryRun.read(
                    "model: {%s, equations: {dx/dt: \"%s\"}, initial: {x: 1}}\ntime: {end: 2, step: 1}"
                        .formatted(more, rate)))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("study.yaml:1:", message);
  }

  @Test
  void functionsThatDoubleTheirCallsAreRefused() {
    String functions =
        IntStream.range(1, 60)
            .mapToObj(n -> "f%d(a): f%d(f%2$d(a))".formatted(n, n - 1))
            .collect(joining(", "));
    assertThatThrownBy(
            () ->
                InMemoryRun.read(
                    "model: {functions: {f0(a): a, "
                        + functions
                        + "}, equations: {dx/dt: f59(x)}, initial: {x: 1}}\n"
                        + "time: {end: 2, step: 1}"))
        .hasMessageContaining("the functions call one another more than");
  }
}
