package org.manyfold.solver;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import net.jqwik.api.constraints.IntRange;
import org.manyfold.testing.InMemoryRun;

/** Two spellings of one generated problem have to agree. */
@Tag("slow")
class SpellingsTest {
  /** Terms that keep x and y positive and bounded. */
  private static final List<String> GAINS =
      List.of("y", "1/(1 + y^2)", "exp(-x*y)", "(2 + sin(3*t))/2", "sqrt(1 + y)", "tanh(x + y)");

  /** Amplitudes, each with its derivative. */
  private static final List<List<String>> AMPLITUDES =
      List.of(
          List.of("x", "1"),
          List.of("x/(1 + x)", "1/(1 + x)^2"),
          List.of("sin(x)*y", "cos(x)*y"),
          List.of("x*exp(-x)", "(1 - x)*exp(-x)"));

  private record Problem(
      String first, String second, String amplitude, String slope, double start) {
    static Problem of(long seed) {
      Random random = new Random(seed);
      Supplier<String> gain =
          () -> (1 + random.nextInt(9)) / 10.0 + "*" + GAINS.get(random.nextInt(GAINS.size()));
      List<String> noise = AMPLITUDES.get(random.nextInt(AMPLITUDES.size()));
      return new Problem(
          "x*(" + gain.get() + " - x) + " + gain.get(),
          "y*(" + gain.get() + " - y*x)",
          "0.3*" + noise.get(0),
          "0.3*" + noise.get(1),
          0.5 + random.nextInt(10) / 10.0);
    }

    String equations(String extra) {
      return "noise: {xi: white}, equations: {dx/dt: \"%s + %s\", dy/dt: \"%s\"}, initial: {x: %s, y: 1}"
          .formatted(first, extra, second, start);
    }

    String noisy() {
      return equations(amplitude + "*xi");
    }
  }

  private static final String MEASURES =
      "measure: {a: final(x), b: time_max(x + y), c: time_min(x)}\nrealizations: 6\n";

  private static InMemoryRun run(String model, double step, String scheme) {
    return InMemoryRun.run(
        "model: {%s}\ntime: {end: 2, step: %s}\nmethod: {scheme: %s}\n%s"
            .formatted(model, step, scheme, MEASURES));
  }

  private static void agree(InMemoryRun one, InMemoryRun other, double tolerance) {
    for (String measure : List.of("a", "b", "c")) {
      assertThat(one.column(measure))
          .doesNotContain(Double.NaN)
          .containsExactly(other.column(measure), within(tolerance));
    }
  }

  /** Units that are powers of four change no rounding, and leave the noise its numbers. */
  @Property(tries = 12, seed = "1")
  void inOtherUnitsOfStateAndTime(
      @ForAll long seed,
      @ForAll @IntRange(min = -30, max = 30) int power,
      @ForAll boolean adaptive) {
    Problem problem = Problem.of(seed);
    String study =
        """
        model:
          calculus: ito
          parameters: {U: %s, S: %s}
          noise: {xi: white}
          let: {x: X/U, y: Y*U}
          equations: {dX/dt: "U*((%s)/S + %s)", dY/dt: "(%s)/U/S"}
          initial: {X: %s*U, Y: 1/U}
        time: {end: 2*S, step: S/64}
        method: {scheme: %s}
        """
            + MEASURES;
    BiFunction<Double, Double, InMemoryRun> in =
        (unit, span) ->
            InMemoryRun.run(
                study.formatted(
                    unit,
                    span,
                    problem.first.replace("*t)", "*t/S)"),
                    adaptive ? "0" : problem.amplitude + "*xi/sqrt(S)",
                    problem.second.replace("*t)", "*t/S)"),
                    problem.start,
                    adaptive ? "dopri5" : "heun"));
    agree(in.apply(1.0, 1.0), in.apply(Math.pow(4, power), Math.pow(4, power / -3)), 1e-11);
  }

  @Property(tries = 10, seed = "2")
  void withAndWithoutPositive(@ForAll long seed, @ForAll boolean ito) {
    String model = "calculus: " + (ito ? "ito, " : "stratonovich, ") + Problem.of(seed).noisy();
    agree(run(model, 0.0005, "heun"), run(model + ", positive: [x, y]", 0.0005, "heun"), 2e-3);
  }

  @Property(tries = 10, seed = "3")
  void asItoAndAsItsStratonovichTwin(@ForAll long seed, @ForAll @IntRange(max = 3) int scheme) {
    Problem problem = Problem.of(seed);
    String name = List.of("euler", "heun", "milstein", "rk4").get(scheme);
    String twin = "%1$s*xi - (%1$s)*(%2$s)/2".formatted(problem.amplitude, problem.slope);
    agree(
        run("calculus: ito, " + problem.noisy(), 0.01, name),
        run("calculus: stratonovich, " + problem.equations(twin), 0.01, name),
        1e-10);
  }

  /** On the same Brownian path. The errors allowed are a few times those of each scheme's order. */
  @Property(tries = 12, seed = "4")
  void underEachSchemeAndUnderAFinerOne(@ForAll long seed, @ForAll @IntRange(max = 3) int scheme) {
    Problem problem = Problem.of(seed);
    String name = List.of("euler", "milstein", "heun", "dopri5").get(scheme);
    agree(
        run(problem.equations("0"), 0.01, name),
        run(problem.equations("0"), 0.001, "rk4"),
        List.of(1e-2, 1e-2, 1e-4, 1e-6).get(scheme));
    String noisy = "calculus: ito, " + problem.noisy();
    agree(
        run(noisy, 0.0005, scheme == 3 ? "heun" : name),
        run(noisy, 0.0005, "rk4"),
        scheme == 0 ? 1e-2 : 2e-3);
  }

  @Property(tries = 10, seed = "5")
  void withALaplacianAndWithNestedGradients(
      @ForAll @IntRange(min = 1, max = 3) int waves,
      @ForAll boolean nodes,
      @ForAll boolean periodic) {
    String study =
        """
        model:
          space: {axes: {x: {length: 1, step: h}}, grid: %s, boundary: %s}
          equations: {du/dt: 0.01*laplacian(u^2) + u*(1 - u), dv/dt: 0.01*gradient(2*v*gradient(v)) + v*(1 - v)}
          initial: {u: 1 + cos(%d*pi*x)/2, v: u}
        time: {end: 0.2, step: 0.0002}
        sweep: {h: [0.02, 0.01, 0.005]}
        measure: {gap: final(space_max(abs(u - v)))}
        """
            .formatted(
                nodes ? "nodes" : "cells",
                periodic ? "periodic" : "no-flux",
                periodic ? 2 * waves : waves);
    assertThat(InMemoryRun.run(study).order("gap", "h")).isCloseTo(2, within(0.2));
  }

  @Property(tries = 10, seed = "6")
  void indexedAndWrittenOut(@ForAll long seed, @ForAll @IntRange(min = 2, max = 24) int n) {
    Problem problem = Problem.of(seed);
    BiFunction<String, String, String> rate =
        (own, mean) ->
            problem.first.replaceAll("\\by\\b", mean).replaceAll("\\bx\\b", own) + " + 0.2*xi";
    Function<IntFunction<String>, String> each =
        part -> IntStream.rangeClosed(1, n).mapToObj(part).collect(joining(", "));
    String rest =
        "}\n"
            + "time: {end: 1, step: 0.02}\n"
            + "realizations: 4\n"
            + "outcomes: {up: {stop: m > 1.1}}\n"
            + "measure: {a: final(m), b: time_max(x), c: final(t)}";
    String indexed =
        """
        model: {indices: {i: %1$d, j: %1$d}, noise: {xi: white}, let: {m: "sum(j, z[j])/%1$d", x: "z[2]"},
          equations: {"dz[i]/dt": "%2$s"}, initial: {"z[i]": 1 - 1/(1 + i)}\
        """
            .formatted(n, rate.apply("z[i]", "m"));
    String written =
        "model: {noise: {xi: white}, let: {m: (%s)/%d, x: z2}, equations: {%s}, initial: {%s}"
            .formatted(
                each.apply(i -> "z" + i).replace(",", " +"),
                n,
                each.apply(i -> "dz" + i + "/dt: " + rate.apply("z" + i, "m")),
                each.apply(i -> "z" + i + ": 1 - 1/" + (1 + i)));
    agree(InMemoryRun.run(indexed + rest), InMemoryRun.run(written + rest), 1e-10);
  }
}
