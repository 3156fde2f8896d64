package org.manyfold.observe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.manyfold.testing.InMemoryRun;

/** A distance comes to a point where it is least, and a target can be crossed within one step. */
class DistancesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          hypot(x - u*cos(1.234), y - u*sin(1.234)) < 0.002*u  | 1.232
          sqrt((x/u - cos(1.234))^2 + (y/u - sin(1.234))^2) < 0.002 | 1.232
          hypot(p, 0.001*u) < 0.002*u                          | 1.2322679
          1 - hypot(p, 0.001*u)/(0.002*u) > 0                  | 1.2322679
          ((p/u)^2 + 1e-6)^0.5 < 0.002                         | 1.2322679
          abs(p) < 0.01*u                                      | 1.224
          100*abs(p) - u <= 0                                  | 1.224
          abs(x) > 0.5*u and t > 2                             | 2.0943951
          """)
  void aTargetIsMetAtItsNearSideInAnyUnit(String condition, double time) {
    String study =
        """
        model:
          equations: {dx/dt: -y, dy/dt: x, dp/dt: u}
          initial: {x: u, y: 0, p: -1.234*u}
        time: {end: 3, step: 0.05}
        sweep: {u: [1e-200, 1, 1e200]}
        measure: {first: "first_time(%s)", place: final(p/u)}
        """
            .formatted(condition);
    InMemoryRun stopped =
        InMemoryRun.run(study + "outcomes: {hit: {stop: \"%s\"}}".formatted(condition));
    double[] times = {time, time, time};
    // The cubic's error of h^4/200 in the squared distance moves a crossing at 0.002 by 1e-5.
    assertThat(InMemoryRun.run(study).column("first")).containsExactly(times, within(2e-5));
    assertThat(stopped.column("end_time")).containsExactly(times, within(2e-5));
    assertThat(Arrays.stream(stopped.column("place")).map(p -> p + 1.234).toArray())
        .containsExactly(times, within(2e-5));
  }

  @Test
  void theClosestApproachLiesBetweenTwoSteps() {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model: {equations: {dx/dt: 3, dy/dt: 4}, initial: {x: -3.3 + 0.004, y: -4.4 - 0.003}}
            time: {end: 2, step: 0.25}
            measure: {least: "time_min(hypot(x, y))"}
            """);
    assertThat(run.first("least")).isCloseTo(0.005, within(1e-12));
  }
}
