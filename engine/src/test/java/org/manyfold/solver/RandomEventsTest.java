package org.manyfold.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.manyfold.batch.EquationWorker;
import org.manyfold.results.RealizationSpan;
import org.manyfold.simulate.SimulationOptions;
import org.manyfold.study.Point;
import org.manyfold.study.Study;
import org.manyfold.study.Table;
import org.manyfold.testing.InMemoryRun;
import org.manyfold.testing.Row;

/** Events with noise or at random times, against exact answers. */
class RandomEventsTest {
  /** Siegert's mean interval. Looking at the steps alone would make it longer by 0.024. */
  @Test
  void aLeakyNeuronSpikesAtSiegertsRate() {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model:
              noise: {xi: white}
              equations: {dV/dt: (15 - V)/0.02 + 5/sqrt(0.02)*xi}
              initial: {V: 10}
              events: {spike: {when: V >= 20, set: {V: 10}, hold: 0.002}}
            time: {end: 10, step: 0.001}
            realizations: 3000
            outcomes: {done: {stop: count(spike) == 10}}
            measure:
              interval: (final(t) + 0.002)/10
              top: time_max(V)
              lag: first_time(V >= 20) - first_time(count(spike) > 0)
            """);
    run.row(Table.SUMMARY, "interval").shows(0.1056993, 0.005);
    assertThat(DoubleStream.of(run.column("top"))).allMatch(top -> Math.abs(top - 20) < 1e-9);
    assertThat(DoubleStream.of(run.column("lag"))).allMatch(lag -> Math.abs(lag) < 1e-9);
  }

  /** Each reset takes 1 away, so x + count is the free path, and w feels the same noise. */
  @ParameterizedTest
  @ValueSource(ints = {2, 150})
  void resetsLeaveTheLawOfTheNoiseAlone(int n) {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model:
              indices: {i: %d}
              noise:
                xi[i]: white
              equations:
                dx[i]/dt: 1 + xi[i]
                dw[i]/dt: xi[i]
              initial: {x: 0, w: 0}
              events:
                wrap[i]: {when: "x[i] >= 1", set: {"x[i]": 0}}
            time: {end: 4, step: 0.05}
            realizations: %d
            measure:
              mean_w: final(sum(i, w[i]))/%1$d
              square: final(sum(i, w[i]^2))/%1$d
              gap: final(sum(i, abs(x[i] + count(wrap[i]) - t - w[i])))
            """
                .formatted(n, 9000 / n));
    run.row(Table.SUMMARY, "mean_w").shows(0, 0.2);
    run.row(Table.SUMMARY, "square").shows(4, 0.6);
    assertThat(DoubleStream.of(run.column("gap"))).allMatch(gap -> gap < 1e-9);
  }

  /** By reflection each meets 1/2 with the chance 0.6171. One step serves, as the law is exact. */
  @Test
  void latchedAndAlternativeConditionsLeaveBrownianPathsAlone() {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model:
              noise: {a: white, b: white, c: white}
              equations: {dx/dt: a, dy/dt: b, dz/dt: c}
              initial: {x: 0, y: 0, z: 0}
              events:
                one: {when: x >= 0.5 and count(one) == 0}
                either: {when: (y >= 0.5 or z >= 0.5) and count(either) == 0}
            time: {end: 1, step: 1}
            realizations: 100000
            measure: {hit: count(one), any: count(either), drift: final(x + y + z)}
            """);
    run.row(Table.SUMMARY, "hit").shows(0.617075, 0.015);
    run.row(Table.SUMMARY, "any").shows(1 - 0.382925 * 0.382925, 0.015);
    run.row(Table.SUMMARY, "drift").shows(0, 0.1);
    assertThat(run.tables().get(Table.WARNINGS)).isNull();
  }

  @Test
  void aNoisyThresholdThatNothingResetsIsWarnedOf() {
    assertThat(
            InMemoryRun.run(
                    """
                    model: {noise: {a: white}, equations: {dx/dt: a}, initial: {x: 0}, events: {up: {when: x > 1}}}
                    time: {end: 1, step: 1}
                    """)
                .warnings())
        .singleElement()
        .asString()
        .contains("and count(up) == 0");
  }

  /** The second threshold is never reached, and neurons on one noise come to fire together. */
  @Test
  void conditionsThatShareTheirNoiseKeepTheirOrder() {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model:
              indices: {i: 3}
              noise: {xi: white}
              equations: {"dV[i]/dt": "(15 - V[i])/0.02 + 5/sqrt(0.02)*xi"}
              initial: {V: 10 + i}
              events:
                beyond[i]: {when: "V[i] >= 20.01"}
                spike[i]: {when: "V[i] >= 20", set: {V: 10}, hold: 0.002}
            time: {end: 2.25, step: 0.001, sample: 0.25}
            realizations: 600
            measure: {rate: "count(spike, from=0.25)/6", never: count(beyond)}
            """);
    run.row(Table.SUMMARY, "rate").shows(9.4608, 0.7);
    assertThat(run.column("never")).containsOnly(0);
  }

  /** Most steps are cut here, and each cut must not give the others a second chance to cross. */
  @Test
  @Tag("slow")
  void manyNeuronsFireAsOftenAsOne() {
    InMemoryRun.run(
            """
            model:
              indices: {i: 100}
              noise: {"xi[i]": white}
              equations: {"dV[i]/dt": "(15 - V[i])/0.02 + 5/sqrt(0.02)*xi[i]"}
              initial: {V: 10}
              events: {"spike[i]": {when: "V[i] >= 20", set: {V: 10}, hold: 0.002}}
            time: {end: 4.25, step: 0.001, sample: 0.25}
            realizations: 25
            measure: {rate: "count(spike, from=0.25)/400"}
            """)
        .row(Table.SUMMARY, "rate")
        .shows(9.4608, 0.24);
  }

  /** Merton's call, as a Poisson mixture of lognormal prices. Without jumps it is 10.45. */
  @Test
  void aJumpDiffusionHasMertonsPrice() {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model:
              calculus: ito
              parameters: {kappa: exp(-0.1 + 0.15^2/2) - 1}
              noise: {xi: white}
              equations: {dS/dt: (0.05 - kappa)*S + 0.2*S*xi}
              positive: [S]
              initial: {S: 100}
              events: {jump: {rate: 1, set: {S: "S*lognormal(-0.1, 0.15)"}}}
            time: {end: 1, step: 0.5}
            realizations: 60000
            measure: {call: "exp(-0.05)*max(final(S) - 100, 0)"}
            outcomes: {above: S > 100}
            """);
    run.row(Table.SUMMARY, "call").shows(12.76129, 0.7);
    run.row(Table.OUTCOMES, "above").shows(0.5488126, 0.02);
  }

  @ParameterizedTest
  @ValueSource(strings = {"rk4", "dopri5"})
  void aRateThatVariesFiresManyTimesInAStep(String scheme) {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model:
              initial: {sum_of_times: 0}
              events: {arrival: {rate: 6*t^2, set: {sum_of_times: sum_of_times + t}}}
            time: {end: 2, step: 1}
            method: {scheme: %s}
            realizations: 3000
            measure: {n: count(arrival), total: final(sum_of_times)}
            derive: {spread: var(n)}
            """
                .formatted(scheme));
    run.row(Table.SUMMARY, "n").shows(16, 1);
    run.row(Table.DERIVED, "spread").shows(16, 4);
    run.row(Table.SUMMARY, "total").shows(24, 1);
  }

  /** Linear birth and death from one: the mean is e^t, and extinction has Kendall's probability. */
  @Test
  void ratesFollowTheStatesThatEventsChange() {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model:
              initial: {n: 1}
              events: {birth: {rate: 2*n, set: {n: n + 1}}, death: {rate: n, set: {n: n - 1}}}
            time: {end: 1, step: 1}
            realizations: 10000
            measure: {m: final(n)}
            outcomes: {extinct: {stop: n == 0}}
            """);
    run.row(Table.SUMMARY, "m").shows(Math.E, 0.4);
    run.row(Table.OUTCOMES, "extinct").shows((Math.E - 1) / (2 * Math.E - 1), 0.05);
  }

  /** With a dead time of 1 after each, the tenth of rate 2 comes after 10/2 + 9 on average. */
  @Test
  void aHoldIsADeadTime() {
    InMemoryRun.run(
            """
            model: {initial: {n: 0}, events: {click: {rate: 2, set: {n: n + 1}, hold: 1}}}
            time: {end: 40, step: 2}
            realizations: 2000
            outcomes: {ten: {stop: count(click) == 10}}
            measure: {m: final(t)}
            """)
        .row(Table.SUMMARY, "m")
        .shows(14, 0.5);
  }

  /** Campbell's theorem, in a flow with one clock for each cell, and the count of a map. */
  @Test
  void shotNoiseHasItsMeanInCellsAndInMaps() {
    InMemoryRun.run(
            """
            model:
              space: {axes: {x: {length: 4, step: 1}}}
              equations: {du/dt: laplacian(u) - u}
              initial: {u: 0}
              events: {local: {rate: x, set: {u: u + exponential(2)}}, everywhere: {rate: 1, set: {u: u + 1}}}
            time: {end: 1, step: 0.1}
            realizations: 3000
            measure: {m: final(space_mean(u))}
            """)
        .row(Table.SUMMARY, "m")
        .shows(5 * (1 - Math.exp(-1)), 0.3);
    InMemoryRun.run(
            """
            model: {equations: {next(x): x}, initial: {x: 0}, events: {e: {rate: 2.5, set: {x: x + bernoulli(0.5)}}}}
            time: {end: 4}
            realizations: 3000
            measure: {m: final(x)}
            derive: {spread: var(m)}
            """)
        .row(Table.DERIVED, "spread")
        .shows(5, 1.5);
  }

  /** The same path cut at other places would differ by about 1. */
  @Test
  void cuttingAStepKeepsItsNoise() {
    String study =
        """
        model:
          noise: {xi: white, eta: white}
          correlate: [[xi, eta, 0.6]]
          equations: {dx/dt: xi, dy/dt: eta}
          initial: {x: 0, y: 0, product: 0}
          events: {look: {at: %s, set: {product: x*y}}}
        time: {end: 1, step: 1}
        realizations: 8000
        measure: {m: final(x), inside: final(product)}
        """;
    InMemoryRun cut = InMemoryRun.run(study.formatted("0.3"));
    assertThat(cut.column("m"))
        .containsExactly(InMemoryRun.run(study.formatted("5")).column("m"), within(1e-12));
    cut.row(Table.SUMMARY, "inside").shows(0.18, 0.05);
  }

  /** The jumps come from streams of their own, so that both sides of a comparison share them. */
  @Test
  void verifyPairsTheRunsOfAJumpDiffusionAndSeesACoarseStep() {
    String study =
        """
        model:
          noise: {xi: white}
          equations: {dx/dt: -x + xi}
          initial: {x: 3}
          events: {kick: {rate: 3, set: {x: "x + normal(1, 1)"}}}
        time: {end: 1, step: %s}
        method: {scheme: euler}
        realizations: 4000
        measure: {m: final(x^2)}
        """;
    Row fine = InMemoryRun.run(study.formatted("0.01")).verify(0.05, 1).get(0);
    assertThat(fine.text("verdict")).isEqualTo("no bias seen");
    assertThat(fine.real("se") * Math.sqrt(fine.real("samples"))).isLessThan(0.3);
    assertThat(InMemoryRun.run(study.formatted("0.5")).warnings())
        .anyMatch(warning -> warning.startsWith("step m"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"spikes", "adaptive-events", "field-events", "draws"})
  void lanesDoNotDependOnTheirNeighbours(String name) throws IOException {
    Study study =
        InMemoryRun.read(Files.readString(Path.of("src/test/resources/pinned", name + ".yaml")));
    InMemoryRun alone =
        new InMemoryRun(
            study,
            spans -> {
              EquationWorker worker = new EquationWorker(study, SimulationOptions.ofWidth(1));
              return LongStream.range(0, spans.get(0).to())
                  .mapToObj(
                      n ->
                          worker
                              .run(List.of(new RealizationSpan(new Point(), n, n + 1)), work -> {})
                              .get(0))
                  .toList();
            });
    for (int width : new int[] {1, 4}) {
      assertThat(InMemoryRun.run(study, SimulationOptions.ofWidth(width)).tables())
          .isEqualTo(alone.tables());
    }
  }
}
