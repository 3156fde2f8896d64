package org.manyfold.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.hipparchus.ode.DenseOutputModel;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.nonstiff.DormandPrince853Integrator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.manyfold.study.Table;
import org.manyfold.testing.InMemoryRun;
import org.manyfold.testing.Row;

class AdaptiveTest {
  @Test
  void agreesWithHipparchusAtEverySample() {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model: {equations: {dx/dt: y, dy/dt: 3*(1 - x^2)*y - x + sin(t)}, initial: {x: 2, y: 0}}
            time: {end: 30, sample: 0.25}
            method: {scheme: dopri5, tolerance: 1e-11}
            record: {p: {path: x}}
            """);
    DenseOutputModel path = new DenseOutputModel();
    DormandPrince853Integrator integrator = new DormandPrince853Integrator(1e-12, 1, 1e-13, 1e-13);
    integrator.addStepHandler(path);
    integrator.integrate(
        new OrdinaryDifferentialEquation() {
          @Override
          public int getDimension() {
            return 2;
          }

          @Override
          public double[] computeDerivatives(double t, double[] u) {
            return new double[] {u[1], 3 * (1 - u[0] * u[0]) * u[1] - u[0] + Math.sin(t)};
          }
        },
        new ODEState(0, new double[] {2, 0}),
        30);
    assertThat(run.rows(Table.PATHS))
        .hasSize(121)
        .allSatisfy(
            row ->
                assertThat(row.real("value"))
                    .isCloseTo(
                        path.getInterpolatedState(row.real("time")).getPrimaryState()[0],
                        within(1e-8)));
  }

  @Test
  void theErrorBetweenStepsFollowsTheTolerance() {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model: {equations: {dx/dt: y, dy/dt: -x}, initial: {x: 1, y: 0}}
            time: {end: 20, sample: 0.01}
            method: {scheme: dopri5, tolerance: tol}
            sweep: {tol: [1e-5, 1e-7, 1e-9, 1e-11]}
            measure: {error: time_max(abs(x - cos(t)))}
            """);
    assertThat(run.order("error", "tol")).isCloseTo(1, within(0.1));
    assertThat(run.column("error")[3]).isLessThan(2e-10);
  }

  @Test
  void aCollapsingStepEndsThatRunAloneWithAReason() {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model: {equations: {dx/dt: a*x^2}, initial: {x: 1}}
            time: {end: 2, sample: 0.5}
            method: {scheme: dopri5}
            sweep: {a: [1, -1]}
            measure: {m: final(x)}
            """);
    Row blown = run.rows(Table.RUNS).get(0);
    assertThat(blown.text("status")).isEqualTo("failed");
    assertThat(blown.text("reason")).contains("the step collapsed");
    assertThat(blown.real("end_time")).isCloseTo(1, within(1e-6));
    assertThat(run.column("m")[1]).isCloseTo(1 / 3.0, within(1e-7));
  }

  @ParameterizedTest
  @ValueSource(strings = {"-sign(x)", "-1e12*(x - cos(t))", "sqrt(x - 2)"})
  void doesNotHangWhereNoStepWorks(String rate) {
    InMemoryRun run =
        InMemoryRun.run(
            "{model: {equations: {dx/dt: "
                + rate
                + "}, initial: {x: 1}}, time: {end: 1e5, sample: 1000}, method: {scheme: dopri5,"
                + " tolerance: 1e-10}}");
    assertThat(run.rows(Table.RUNS).get(0).text("status")).isEqualTo("failed");
  }

  @Test
  void aPositiveStateReturnsFromFarBelowTheSmallestDouble() {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model: {equations: {dx/dt: x*(t - 100)}, positive: [x], initial: {x: 1}}
            time: {end: 200, sample: 1}
            method: {scheme: dopri5}
            measure: {deepest: time_min(log(x)), back: final(x)}
            """);
    assertThat(run.first("deepest")).isCloseTo(-5000, within(1e-6));
    assertThat(run.first("back")).isCloseTo(1, within(1e-6));
  }
}
