package org.manyfold.scheme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.manyfold.model.Scheme;
import org.manyfold.model.StepFormula;
import org.manyfold.study.Table;
import org.manyfold.testing.InMemoryRun;

/** What every stiff scheme has to do besides. */
class StiffSchemeContractTest {
  static Stream<Named<Scheme>> stiff() {
    return Schemes.ALL.stream()
        .filter(Scheme::isStiff)
        .map(scheme -> Named.of(scheme.name(), scheme));
  }

  @ParameterizedTest
  @MethodSource("stiff")
  void dampsAnyDecay(Scheme scheme) {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model: {equations: {dx/dt: -k*(x - 1)}, initial: {x: 2}}
            time: {end: 3, step: 1}
            method: {scheme: %s}
            sweep: {k: {from: 10, to: 1e10, count: 10, scale: log}}
            measure: {m: final(x)}
            """
                .formatted(scheme.name()));
    assertThat(Arrays.stream(run.column("m"))).hasSize(10).allMatch(x -> Math.abs(x - 1) < 1e-4);
  }

  /** Steps of one size on x' = -x^2 cos t, by the coefficients alone. */
  @Test
  void rosenbrockHasItsOrder() {
    StepFormula.Rosenbrock formula = (StepFormula.Rosenbrock) new Rodas().formula();
    SimpleRegression fit = new SimpleRegression();
    for (int steps = 128; steps <= 512; steps *= 2) {
      double h = 2.0 / steps;
      double x = 1;
      for (int n = 0; n < steps; n++) {
        double[] k = new double[formula.stages()];
        for (int s = 0; s < k.length; s++) {
          double y = x + SchemeContractTest.dot(formula.matrix().get(s), k);
          k[s] =
              (-y * y * Math.cos((n + formula.nodes().get(s)) * h)
                      + SchemeContractTest.dot(formula.coupling().get(s), k) / h
                      + h * formula.timeWeights().get(s) * x * x * Math.sin(n * h))
                  / (1 / (formula.gamma() * h) + 2 * x * Math.cos(n * h));
        }
        x += SchemeContractTest.dot(formula.matrix().get(k.length), k);
      }
      fit.addData(Math.log(h), Math.log(Math.abs(x - 1 / (1 + Math.sin(2)))));
    }
    assertThat(fit.getSlope()).isCloseTo(new Rodas().order(), within(0.15));
  }

  /**
   * The rate of a fast state magnifies its least error, and must not bend its path between steps.
   */
  @ParameterizedTest
  @MethodSource("stiff")
  void inventsNoExtreme(Scheme scheme) {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model: {equations: {dy/dt: 1e6*(heaviside(t - 1)*heaviside(2 - t) - y), dz/dt: 1}, initial: {y: 0, z: 0}}
            time: {end: 3, step: 0.01}
            method: {scheme: %s}
            outcomes: {late: {stop: z > 2.555}}
            measure: {top: time_max(y), low: time_min(y), last: final(y)}
            """
                .formatted(scheme.name()));
    assertThat(new double[] {run.first("top"), run.first("low"), run.first("last")})
        .containsExactly(new double[] {1, 0, 0}, within(1e-3));
  }

  /** Spikes come every 0.75, up to the lag of the follower. */
  @ParameterizedTest
  @MethodSource("stiff")
  void findsAnEventOfAFastState(Scheme scheme) {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model:
              equations: {dV/dt: 2, dW/dt: k*(V - W)}
              initial: {V: 0, W: 0, last: 0}
              events: {spike: {when: W > 1, set: {V: 0, last: t}, hold: 0.25}}
            time: {end: 3, step: 0.3}
            method: {scheme: %s}
            sweep: {k: [1e5, 1e7, 1e9]}
            measure: {m: final(last)}
            """
                .formatted(scheme.name()));
    assertThat(run.column("m")).containsOnly(new double[] {2.75}, within(1e-3));
  }

  /** The flights shrink by 0.8 each, and add up to nine times the first fall. */
  @ParameterizedTest
  @MethodSource("stiff")
  void followsABouncingBallUntilItsBouncesPileUp(Scheme scheme) {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model: {equations: {dx/dt: v, dv/dt: -2}, initial: {x: 1, v: 0}, events: {bounce: {when: x <= 0, set: {v: -0.8*v}}}}
            time: {end: 10, step: 0.1}
            method: {scheme: %s}
            measure: {third: first_time(count(bounce) >= 3)}
            """
                .formatted(scheme.name()));
    assertThat(run.first("third")).isCloseTo(3.88, within(1e-3));
    assertThat(run.first("end_time")).isCloseTo(9, within(0.01));
    assertThat(run.rows(Table.RUNS).get(0).text("reason")).contains("pile up");
  }
}
