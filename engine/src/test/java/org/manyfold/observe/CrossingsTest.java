package org.manyfold.observe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.manyfold.study.Table;
import org.manyfold.testing.InMemoryRun;
import org.manyfold.testing.Row;

/**
 * Without a sample interval the whole path counts, at steps at which the samples alone would not
 * do.
 */
@Tag("slow")
class CrossingsTest {
  private static final NormalDistribution NORMAL = new NormalDistribution();

  private static InMemoryRun brownian(String model, String rest) {
    return InMemoryRun.run("model: {%s}\nrealizations: 20000\n%s".formatted(model, rest));
  }

  /** Wald's formulas. At the steps alone the exit is 15% late. */
  @ParameterizedTest
  @ValueSource(strings = {"euler", "heun", "rk4", "milstein"})
  void aDriftingWalkLeavesAnIntervalOnTimeAndOnItsEdge(String scheme) {
    InMemoryRun run =
        brownian(
            "noise: {xi: white}, equations: {dx/dt: 0.5 - xi}, initial: {x: 0}",
            """
            time: {end: 30, step: 0.02}
            method: {scheme: %s}
            outcomes: {upper: {stop: x >= 1}, lower: {stop: x < -1}}
            measure: {exit: first_time(x^2 >= 1), end: final(t), place: final(x), above: final(x >= 1), top: time_max(x)}
            """
                .formatted(scheme));
    run.row(Table.OUTCOMES, "upper").shows(1 / (1 + Math.exp(-1)), 0.03);
    run.row(Table.SUMMARY, "end").shows(2 * Math.tanh(0.5), 0.1);
    for (Row row : run.rows(Table.RUNS)) {
      boolean upper = row.text("outcome").equals("upper");
      assertThat(row.real("place")).isCloseTo(upper ? 1 : -1, within(1e-14));
      assertThat(row.real("above")).isEqualTo(upper ? 1 : 0);
      assertThat(row.real("top")).isLessThanOrEqualTo(1 + 1e-14);
      assertThat(row.real("end")).isEqualTo(row.real("end_time"));
      assertThat(row.real("exit")).isCloseTo(row.real("end"), within(0.02));
    }
    assertThat(run.warnings()).isEmpty();
  }

  /** Each of these is a unit Brownian motion, so the reflection principle gives its extremes. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          noise: {a: white}, equations: {dx/dt: 1e-9*a}, initial: {x: 0} | x*1e9
          noise: {a: white}, equations: {dx/dt: 2 + a}, initial: {x: 0} | x - 2*t
          calculus: stratonovich, noise: {a: white}, equations: {dx/dt: x*a}, initial: {x: 1}, positive: [x] | log(x)
          noise: {a: white, b: white}, correlate: [[a, b, 0.5]], equations: {dx/dt: a, dy/dt: b}, initial: {x: 0, y: 0} | x - y
          indices: {i: 4, j: 4}, noise: {"a[i]": white}, equations: {"dx[i]/dt": "a[i]"}, initial: {x: 0} | sum(j, x[j])/2
          indices: {i: 4, j: 4}, noise: {"a[i]": white}, equations: {"dx[i]/dt": "sum(j, a[j])/2"}, initial: {x: 0} | x[3]
          space: {axes: {r: {length: 4, step: 1}}, grid: nodes}, noise: {a: white}, equations: {du/dt: laplacian(u) + a}, initial: {u: 0} | 2*space_mean(u)
          space: {axes: {r: {length: 4, step: 1}}}, noise: {a: {type: white, space: uniform}}, equations: {du/dt: a}, initial: {u: 0} | probe(u, r=1)
          """)
  void theExtremesOfABrownianMotionAreExactInFourSteps(String model, String e) {
    InMemoryRun run =
        brownian(
            model,
            """
            time: {end: 1, step: 0.25}
            measure: {top: "time_max(E)", bottom: "time_min(E)", hit: "first_time(E > 1) <= 1", seen: "time_max(E > 1)"}
            """
                .replace("E", e));
    run.row(Table.SUMMARY, "top").shows(Math.sqrt(2 / Math.PI), 0.05);
    run.row(Table.SUMMARY, "bottom").shows(-Math.sqrt(2 / Math.PI), 0.05);
    run.row(Table.SUMMARY, "hit").shows(2 * NORMAL.cumulativeProbability(-1), 0.05);
    assertThat(run.rows(Table.RUNS))
        .allMatch(
            row ->
                row.real("hit") == (row.real("top") > 1 ? 1 : 0)
                    && row.real("seen") == row.real("hit"));
  }

  @Test
  void watchingDoesNotChangeThePathAndASampleIntervalTurnsItOff() {
    String model = "noise: {xi: white}, equations: {dx/dt: xi}, initial: {x: 0}";
    String measures = "\nmeasure: {top: time_max(x), last: final(x)}";
    InMemoryRun whole = brownian(model, "time: {end: 1, step: 1}" + measures);
    InMemoryRun sampled = brownian(model, "time: {end: 1, step: 1, sample: 1}" + measures);
    assertThat(whole.column("last"))
        .isEqualTo(sampled.column("last"))
        .isEqualTo(sampled.column("top"));
    whole.row(Table.SUMMARY, "top").shows(Math.sqrt(2 / Math.PI), 0.05);
  }

  @Test
  void aSmoothPathIsInterpolatedToTheOrderOfTheScheme() {
    String circle =
        "model: {equations: {dx/dt: -y, dy/dt: x}, initial: {x: 1, y: 0}}\n"
            + "time: {end: 6, step: 0.1}\n";
    InMemoryRun free =
        InMemoryRun.run(
            circle
                + """
                measure:
                  top: time_max(y)
                  late: time_min(x, from=1, to=2)
                  zero: first_time(x == 0)
                  graze: first_time(y > 0.9999)
                  band: first_time(-0.501 < x < -0.5)
                  both: first_time(x > 0 and y < 0)
                  wrap: first_time(0.41 < mod(t, 0.3) + 0.2 < 0.42 and t < 0.15)
                """);
    assertThat(free.first("top")).isCloseTo(1, within(2e-6));
    assertThat(free.first("late")).isCloseTo(Math.cos(2), within(2e-6));
    assertThat(free.first("zero")).isCloseTo(Math.PI / 2, within(5e-6));
    assertThat(free.first("graze")).isCloseTo(Math.asin(0.9999), within(1e-4));
    assertThat(free.first("band")).isCloseTo(2 * Math.PI / 3, within(5e-6));
    assertThat(free.first("both")).isCloseTo(1.5 * Math.PI, within(1e-5));
    assertThat(free.first("wrap")).isNaN();
    InMemoryRun stopped =
        InMemoryRun.run(
            circle
                + "outcomes: {later: {stop: x < 0.49}, first: {stop: x < 0.5}}\n"
                + "measure: {y: final(y), top: time_max(y)}");
    assertThat(stopped.rows(Table.RUNS).get(0).text("outcome")).isEqualTo("first");
    assertThat(stopped.first("end_time")).isCloseTo(Math.PI / 3, within(2e-6));
    assertThat(stopped.first("y"))
        .isCloseTo(Math.sqrt(0.75), within(2e-6))
        .isEqualTo(stopped.first("top"));
  }

  @Test
  void aStepThatDoesNotResolveADecayInventsNoCrossing() {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model: {equations: {dx/dt: -x}, initial: {x: 1}}
            time: {end: 40, step: 10}
            method: {scheme: dopri5}
            measure: {least: time_min(x)}
            """);
    assertThat(run.first("least")).isCloseTo(Math.exp(-40), withinPercentage(1e-3));
  }

  @Test
  void wallsSeeThePathBetweenTheSteps() {
    InMemoryRun run =
        brownian(
            """
            noise: {xi: white}, equations: {dx/dt: xi, dy/dt: -1 + xi, dz/dt: 3*xi}, initial: {x: 1, y: 0, z: 0.1},
              bounds: {x: {min: 0, by: absorb}, y: {min: 0, by: reflect}, z: {min: 0, max: 1, by: reflect}}\
            """,
            """
            time: {end: 8, step: 0.25}
            measure: {dead: "at(x == 0, 1)", martingale: "at(x, 1)", drained: final(y), boxed: final(z^2)}
            """);
    run.row(Table.SUMMARY, "dead").shows(2 * NORMAL.cumulativeProbability(-1), 0.05);
    run.row(Table.SUMMARY, "martingale").shows(1, 0.06);
    run.row(Table.SUMMARY, "drained").shows(0.5, 0.05);
    run.row(Table.SUMMARY, "boxed").shows(1.0 / 3, 0.05);
  }

  @Test
  void aNearerLevelIsAlwaysReachedFirst() {
    InMemoryRun run =
        brownian(
            "noise: {xi: white}, equations: {dx/dt: xi}, initial: {x: 0}",
            """
            time: {end: 1, step: 0.05}
            outcomes: {far: {stop: x > 1}, near: {stop: x > 0.98}}
            measure: {beyond: first_time(x > 0.99) <= 1}
            """);
    assertThat(run.row(Table.OUTCOMES, "far").estimate()).isZero();
    assertThat(run.row(Table.SUMMARY, "beyond").estimate()).isZero();
    run.row(Table.OUTCOMES, "near").shows(2 * NORMAL.cumulativeProbability(-0.98), 0.03);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, -1})
  void noisesThatAreOneHaveOnePath(int sign) {
    InMemoryRun run =
        brownian(
            "noise: {a: white, b: white}, correlate: [[a, b, %1$d]], equations: {dx/dt: a, dy/dt: %1$d*b}, initial: {x: 0, y: 0}"
                .formatted(sign),
            "time: {end: 1, step: 0.25}\n"
                + "measure: {x: time_max(x), y: time_max(y), both: first_time(x > 1 and y > 1) <="
                + " 1}");
    assertThat(run.column("x")).containsExactly(run.column("y"), within(1e-12));
    run.row(Table.SUMMARY, "both").shows(2 * NORMAL.cumulativeProbability(-1), 0.03);
  }

  /**
   * The mean time to leave a ball from its centre is the square of its radius over the dimension.
   */
  @Test
  void aWalkLeavesABallOnItsSurface() {
    InMemoryRun run =
        brownian(
            "indices: {i: 3}, noise: {\"a[i]\": white}, equations: {\"dx[i]/dt\": \"a[i]\"},"
                + " initial: {x: 0}, let: {r: \"sqrt(sum(i, x[i]^2))\"}",
            "time: {end: 10, step: 0.004}\n"
                + "outcomes: {out: {stop: r > 1}}\n"
                + "measure: {T: final(t), radius: final(r)}");
    run.row(Table.SUMMARY, "T").shows(1.0 / 3, 0.02);
    assertThat(
            Arrays.stream(run.column("radius"))
                .map(radius -> Math.abs(radius - 1))
                .max()
                .orElseThrow())
        .isLessThan(1e-12);
  }
}
