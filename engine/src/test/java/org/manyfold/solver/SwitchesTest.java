package org.manyfold.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.manyfold.study.Table;
import org.manyfold.testing.InMemoryRun;
import org.manyfold.testing.Row;

/** Equations that jump: in time, in the amplitude of a noise, and under a perturbation. */
@Tag("slow")
class SwitchesTest {
  private static final String OSCILLATING =
      """
      model: {calculus: %s, noise: {xi: white}, equations: {dx/dt: "(1.5 + sign(x)/2)*xi"}, initial: {x: 0}}
      time: {end: 1, step: %s}
      method: {scheme: %s}
      realizations: 8000
      measure: {m: final(x), right: final(x > 0)}
      """;

  /** Itô's integral is a martingale, and spends its time where it is slow. */
  @ParameterizedTest
  @ValueSource(strings = {"euler", "heun", "milstein", "rk4"})
  void itoHoldsWhereTheAmplitudeJumps(String scheme) {
    InMemoryRun run = InMemoryRun.run(OSCILLATING.formatted("ito", 0.001, scheme));
    run.row(Table.SUMMARY, "m").shows(0, 0.3);
    run.row(Table.SUMMARY, "right").shows(1.0 / 3, 0.1);
  }

  /** Stratonovich's solution is a Brownian motion, doubled where it is positive. */
  @ParameterizedTest
  @ValueSource(strings = {"heun", "rk4"})
  void stratonovichHoldsThereOrIsRefused(String scheme) {
    InMemoryRun run =
        InMemoryRun.run(
            OSCILLATING.formatted("stratonovich", 0.02, scheme).replace("8000", "100000"));
    run.row(Table.SUMMARY, "m").shows(1 / Math.sqrt(2 * Math.PI), 0.045);
    assertThatThrownBy(() -> InMemoryRun.read(OSCILLATING.formatted("stratonovich", 0.02, "euler")))
        .hasMessageContainingAll("jumps at 'sign(x)'", "Use heun");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1000*(3.33 <= t < 3.331)                   | 1
          if(abs(t - 7.2) < 5e-7, 1e6, 0)            | 1
          100*(mod(t, 0.7) < 0.001)                  | 1.5
          (floor(100*t) == 512)*100                  | 1
          max(0, 1 - abs(t - 4.4)/0.01)*100          | 1
          exp(-((t - 6.1)/0.001)^2)/0.001/sqrt(pi)   | 1
          (sin(2*pi*t) > cos(pi/1000))*100           | 1
          sum(j, 100*(t > j*1.1)*(t < j*1.1 + 0.01)) | 3
          1000*(k < t < k + 0.001)                   | 1
          500*(5 < clock < 5.004)                    | 1
          """)
  void adaptiveStepsFindEveryPulse(String rate, double dose) {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model:
              indices: {j: 3}
              equations: {dx/dt: "%s", dk/dt: 0, dclock/dt: 2}
              initial: {x: 0, k: "uniform(1, 9)", clock: 0}
            time: {end: 10, sample: 5}
            method: {scheme: dopri5}
            realizations: 5
            measure: {dose: final(x)}
            """
                .formatted(rate));
    assertThat(Arrays.stream(run.column("dose")).boxed())
        .allSatisfy(value -> assertThat(value).isCloseTo(dose, withinPercentage(1e-3)));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-30, 1e-9, 1, 1e12})
  void theToleranceIsRelativeInAnyUnits(double unit) {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model:
              parameters: {u: %s}
              equations: {dc/dt: -c^2/u, dx/dt: y, dy/dt: -x, dp/dt: u*t^6, dz/dt: (x + c) - x - c}
              initial: {c: u, x: u, y: 0, p: 0, z: 0}
            time: {end: 100, sample: 10}
            method: {scheme: dopri5}
            measure: {c: final(c/u), x: final(x/u), p: final(p/u)}
            """
                .formatted(unit));
    assertThat(run.first("c")).isCloseTo(1.0 / 101, withinPercentage(1e-5));
    assertThat(run.first("x")).isCloseTo(Math.cos(100), within(2e-6));
    assertThat(run.first("p")).isCloseTo(1e14 / 7, withinPercentage(1e-5));
  }

  @ParameterizedTest
  @CsvSource({"1e-9, 1e-8", "1e9, 1e-8", "1e9, 1e-12"})
  void aTrainOfBriefPulsesIsRightInAnyUnits(double unit, double tolerance) {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model: {parameters: {u: %s, w: 1e-5}, equations: {dx/dt: u*(sin(pi*t/6) > cos(pi*w/6))/(2*w)}, initial: {x: 0}}
            time: {end: 120, sample: 12}
            method: {scheme: dopri5, tolerance: %s}
            measure: {dose: final(x/u)}
            """
                .formatted(unit, tolerance));
    // The threshold itself, 1 - 1.4e-11, has only five digits.
    assertThat(run.first("dose")).isCloseTo(10, within(2e-4));
  }

  @ParameterizedTest
  @ValueSource(strings = {"1/(t - 1)^2", "1/abs(t - 1)"})
  void noStepHopsOverAPole(String rate) {
    InMemoryRun run =
        InMemoryRun.run(
            "model: {equations: {dx/dt: %s}, initial: {x: 0}}\ntime: {end: 3, sample: 3}\nmethod: {scheme: dopri5}"
                .formatted(rate));
    assertThat(run.rows(Table.RUNS).get(0).text("status")).isEqualTo("failed");
  }

  @Test
  void anAbsoluteErrorFreesOnlyTheStatesThatItNames() {
    String study =
        """
        model: {equations: {dx/dt: -x, dy/dt: 0}, initial: {x: 1, y: 1}}
        time: {end: 50, sample: 50}
        method: {scheme: dopri5, absolute: %s}
        measure: {off: final(abs(x*exp(50) - 1))}
        """;
    assertThat(InMemoryRun.run(study.formatted("{y: 1e-3}")).first("off")).isLessThan(1e-6);
    assertThat(InMemoryRun.run(study.formatted("1e-3")).first("off")).isGreaterThan(1);
    assertThatThrownBy(() -> InMemoryRun.read(study.formatted("{z: 1}")))
        .hasMessageContaining("'z' has no equation");
  }

  private static Row exponent(String model, String more) {
    return InMemoryRun.run(
            "model: {%s}\nrealizations: 32\nmeasure: {L: lyapunov(from=20)}\n%s"
                .formatted(model, more))
        .row(Table.SUMMARY, "L");
  }

  @Test
  void lyapunovIsOfTheStateAndNotOfItsLogarithm() {
    String time = "time: {end: 2000, step: 0.05, sample: 10}\nmethod: {scheme: rk4}";
    assertThat(
            exponent("equations: {dN/dt: N*(-0.5 - N)}, initial: {N: 1}, positive: [N]", time)
                .estimate())
        .isCloseTo(-0.5, within(1e-6));
    exponent(
            "calculus: ito, noise: {xi: white}, equations: {dN/dt: N*(0.1 - N) + N*xi}, initial:"
                + " {N: 1}, positive: [N]",
            time)
        .shows(-0.4, 0.1);
  }

  @Test
  void lyapunovIsOfTheLongestWaveUnderImplicitDiffusion() {
    Row row =
        exponent(
            "space: {axes: {x: {length: 2, step: 0.05}}, grid: nodes, boundary: {fixed: {u: 0}}},"
                + " equations: {du/dt: laplacian(u) + u*(1 - u)}, initial: {u: 0.1}",
            "time: {end: 40, step: 0.1}\nmethod: {diffusion: crank-nicolson}");
    assertThat(row.estimate()).isCloseTo(1 - Math.PI * Math.PI / 4, within(0.005));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          -sign(x)                       | true
          if(x > 3e7, -1, 1)             | true
          -x + (x > 1e-9)*1e-9           | true
          -mod(x, 2)                     | true
          if(x > 1, -x, -x^2)            | false
          -x*(x > 0) - abs(x)            | false
          -sin(mod(x, 2*pi))             | false
          -x*if(mod(t, 2) < 1, 1, 3)     | false
          """)
  void lyapunovIsRefusedAtAJumpAndNotAtAKink(String rate, boolean refused) {
    String study =
        "model: {equations: {dx/dt: \"%s\"}, initial: {x: 1}}\ntime: {end: 1, step: 0.1}\nmeasure: {L: lyapunov()}"
            .formatted(rate);
    if (refused) {
      assertThatThrownBy(() -> InMemoryRun.read(study))
          .hasMessageContainingAll("this equation jumps", "tanh");
    } else {
      assertThat(InMemoryRun.run(study).first("L")).isNegative();
    }
  }
}
