package org.manyfold.observe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.manyfold.study.Table;
import org.manyfold.testing.InMemoryRun;
import org.manyfold.testing.Row;

class LongRunTest {
  private static InMemoryRun exponent(String model, String time, int realizations) {
    return InMemoryRun.run(
        "model: "
            + model
            + "\n"
            + time
            + "\nrealizations: "
            + realizations
            + "\nmeasure: {m: lyapunov(from=100)}");
  }

  @Test
  void theFullLogisticMapHasExponentLog2() {
    assertThat(
            exponent(
                    "{equations: {next(x): 4*x*(1 - x)}, initial: {x: 0.123}}",
                    "time: {end: 100000}",
                    1)
                .first("m"))
        .isCloseTo(Math.log(2), within(1e-3));
  }

  @ParameterizedTest
  @ValueSource(strings = {"rk4", "dopri5"})
  void aLinearFlowHasItsLargestEigenvalue(String scheme) {
    InMemoryRun run =
        exponent(
            "{equations: {dx/dt: -3*x + y, dy/dt: 2*x - 2*y}, initial: {x: 1, y: 1}}",
            "time: {end: 2000, step: 0.01, sample: 10}\nmethod: {scheme: " + scheme + "}",
            1);
    assertThat(run.first("m")).isCloseTo(-1, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"ito, -0.4", "stratonovich, 0.1"})
  void aNoisyFlowHasTheExponentOfItsCalculus(String calculus, double exact) {
    exponent(
            "{calculus: "
                + calculus
                + ", noise: {xi: white}, equations: {dx/dt: 0.1*x + x*xi}, initial: {x: 0}}",
            "time: {end: 300, step: 0.002, sample: 10}\nmethod: {scheme: milstein}",
            100)
        .row(Table.SUMMARY, "m")
        .shows(exact, 0.1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "cos(t); 1; 6.283185307",
        "cos(3*t) + 0.3*cos(t + 1); 3; 6.283185307",
        "cos(t) + cos(sqrt(2)*t); NaN; NaN",
        "exp(-t/100)*cos(t); NaN; NaN",
        "1 + 0*t; NaN; NaN"
      })
  void loopsAndPeriodsAreFoundOnlyWhereSomethingRepeats(
      String signal, double loops, double period) {
    InMemoryRun run =
        InMemoryRun.run(
            "model: {equations: {dx/dt: 0}, initial: {x: 0}}\ntime: {end: 400, step: 0.05}\nmeasure: {loops: loops(x + %1$s), period: period(x + %1$s)}"
                .formatted(signal));
    assertThat(run.first("loops")).isCloseTo(loops, within(0.0));
    assertThat(run.first("period")).isCloseTo(period, within(1e-5));
  }

  @Test
  void extremaAreLocatedBetweenSamples() {
    InMemoryRun run =
        InMemoryRun.run(
            "{model: {equations: {dx/dt: cos(t)}, initial: {x: 0}}, time: {end: 6, step: 0.1},"
                + " record: {e: {extrema: x}}}");
    List<Row> turns = run.rows(Table.EXTREMA);
    assertThat(turns.stream().map(row -> row.text("kind"))).containsExactly("max", "min");
    assertThat(turns.get(1).real("time")).isCloseTo(1.5 * Math.PI, within(1e-5));
    assertThat(turns.get(1).real("value")).isCloseTo(-1, within(1e-6));
  }
}
