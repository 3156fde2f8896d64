package org.manyfold.observe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.manyfold.simulate.SimulationOptions;
import org.manyfold.study.Study;
import org.manyfold.study.Table;
import org.manyfold.testing.InMemoryRun;
import org.manyfold.testing.Row;

/** A run that cannot go on says when, where and why, and keeps what it had measured. */
class DivergenceTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          euler  | sqrt(0.55 - t)                       | at t = 0.6, the equation of y takes the root | write sqrt(max(0.55 - t, 0))
          dopri5 | sqrt(0.55 - t)                       | at t = 0.55                                  | takes the root
          rk4    | if(t > 9, sqrt(-t), log(0.52 - t))   | at t = 0.55, the equation of y takes the log | positive
          euler  | sum(j, (0.25*j - t)^1.5)             | at t = 0.3, the equation of y takes a fract  | max(
          heun   | 1/(1 - floor(t + 1e-9))              | at t = 1, the equation of y divides by zero  | end a step earlier
          euler  | 1e100*y^2                            | y overflows                                  | smaller step
          dopri5 | 2*y^2                                | the step collapsed                           | The fastest state is y
          """)
  void theReasonNamesTimeStateOperationAndRemedy(
      String scheme, String rate, String cause, String remedy) {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model: {indices: {j: 3}, equations: {da/dt: y, dy/dt: "%s"}, initial: {a: 5, y: 1}}
            time: {end: 1, step: 0.1}
            method: {scheme: %s}
            measure: {early: "at(a, 0.1)", closed: "time_mean(a, to=0.1)", open: time_max(a) > 0, last: final(a), passed: first_time(t > 0.05)}
            """
                .formatted(rate, scheme));
    assertThat(run.rows(Table.RUNS).get(0).text("reason")).contains(cause, remedy);
    assertThat(run.first("early")).isGreaterThan(5).isEqualTo(run.first("closed"));
    assertThat(run.first("passed")).isCloseTo(0.05, within(1e-12));
    assertThat(run.first("open")).isNaN();
    assertThat(run.first("last")).isNaN();
  }

  @Test
  void eachLaneOfAFieldHasItsOwnReasonAtAnyWidth() {
    Study study =
        InMemoryRun.read(
            """
            model:
              calculus: ito
              space: {axes: {x: {length: 5, step: 1}}}
              noise: {xi: white}
              equations: {du/dt: 0.1*laplacian(u) + sqrt(u)*xi, dv/dt: u}
              initial: {u: 1, v: "log(normal(2, 1))"}
            time: {end: 4000, step: 0.1, sample: 1}
            realizations: 600
            """);
    List<Row> runs = InMemoryRun.run(study, SimulationOptions.ofWidth(1)).rows(Table.RUNS);
    assertThat(InMemoryRun.run(study, SimulationOptions.ofWidth(4)).rows(Table.RUNS))
        .isEqualTo(runs);
    assertThat(
            runs.stream()
                .map(run -> run.text("reason").replaceAll("at t = [\\d.]+, | in '.*", ""))
                .distinct())
        .containsExactlyInAnyOrder(
            "the equation of u takes the root of a negative number",
            "the initial value of v takes the logarithm of a number that is not positive");
  }
}
