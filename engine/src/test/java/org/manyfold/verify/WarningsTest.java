package org.manyfold.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.manyfold.study.Study;
import org.manyfold.study.Table;
import org.manyfold.testing.InMemoryRun;

/** Each doubtful study gets its warning, with the cause and a remedy. */
@Tag("slow")
class WarningsTest {
  private static List<String> of(String model, String time, String rest) {
    return InMemoryRun.run(
            "model: {%s}\ntime: {%s}\n%s".formatted(model, time, rest.replace("; ", "\n")))
        .warnings();
  }

  private static final String WALK = "noise: {xi: white}, equations: {dx/dt: xi}, initial: {x: 0}";
  private static final String SPRING =
      "noise: {xi: white}, equations: {dx/dt: v, dv/dt: -x - 0.1*v + sqrt(0.2)*xi}, initial: {x: 0,"
          + " v: 0}";
  private static final String LINE =
      "space: {axes: {x: {length: 20, step: 1}}, boundary: %s}, noise: {xi: white}, equations:"
          + " {du/dt: %s}, initial: {u: \"uniform(0.9, 1.1)\"}";

  private static void expect(List<String> warnings, String start, String... words) {
    assertThat(warnings)
        .anySatisfy(warning -> assertThat(warning).startsWith(start).contains(words));
  }

  @Test
  void additiveNoiseGetsHeunAndEulerGetsAWarning() {
    String study =
        "model: {"
            + SPRING
            + "}\n"
            + "time: {end: 300, step: 0.05}\n"
            + "measure: {x2: \"time_mean(x^2, from=100)\"}\n"
            + "realizations: 200\n";
    InMemoryRun usual = InMemoryRun.run(study);
    usual.row(Table.SUMMARY, "x2").shows(1, 0.5);
    assertThat(usual.warnings()).isEmpty();
    expect(
        InMemoryRun.run(study + "method: {scheme: euler}").warnings(),
        "step x2",
        "Half the step moves mean(x2) by -",
        "scheme: heun");
  }

  @Test
  void aStudyWithRecordsAloneIsCheckedToo() {
    for (String record :
        List.of("series: x^2", "histogram: x, range: [-3, 3]", "spectrum: x, window: hann")) {
      expect(
          of(
              SPRING,
              "end: 100, step: 0.05",
              "method: {scheme: euler}; record: {r: {" + record + "}}"),
          "step r",
          "the record r");
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-30, 1, 1e30})
  void noUnitsHideAShift(double start) {
    InMemoryRun run =
        InMemoryRun.run(
            "model: {equations: {dx/dt: -x}, initial: {x: %s}}\ntime: {end: 5, step: 0.5}\nmethod: {scheme: euler}\nmeasure: {m: final(x)}"
                .formatted(start));
    expect(run.warnings(), "step m", "time.step");
    assertThat(run.verify(1, 1))
        .singleElement()
        .matches(row -> row.text("verdict").equals("biased"));
  }

  @Test
  void whatIsBrieferThanTheStepIsNamed() {
    expect(
        of(
            "noise: {u: {type: ou, sd: 1, tau: 0.001}}, equations: {dx/dt: u}, initial: {x: 0}",
            "end: 1, step: 0.1",
            "measure: {m: final(x)}"),
        "step u",
        "shorter than the step",
        "0.0002");
    for (String forcing :
        List.of("100*(3.31 < t < 3.32)", "exp(-((t - 3.313)/0.001)^2)", "cos(80*pi*t)")) {
      expect(
          of(
              "equations: {dx/dt: " + forcing + "}, initial: {x: 0}",
              "end: 5, step: 0.1",
              "measure: {m: final(x)}"),
          "step x",
          "briefer than the step");
    }
  }

  @Test
  void samplesThatAliasOrMissAreNamed() {
    String tone = "equations: {dx/dt: cos(2*pi*0.9*t)}, initial: {x: 0}";
    expect(
        of(tone, "end: 200, step: 0.01, sample: 1", "measure: {T: period(x)}"),
        "sampling T",
        "time.sample");
    expect(
        of(tone, "end: 200, sample: 1", "method: {scheme: dopri5}; measure: {T: period(x)}"),
        "sampling T",
        "time.sample");
    expect(
        of(tone, "end: 200, step: 0.01", "record: {s: {spectrum: x, every: 1}}"),
        "sampling s",
        "aliased");
    expect(
        of(
            WALK,
            "end: 1, step: 0.01, sample: 0.1",
            "measure: {top: time_max(x)}; realizations: 2000"),
        "sampling top",
        "leave it out");
  }

  @Test
  void aLeakingWindowIsNamedAndHannsIsRight() {
    String study =
        """
        model: {noise: {xi: white}, equations: {dx/dt: v, dv/dt: -x - 0.5*v + xi}, initial: {x: 0, v: 0}}
        time: {end: 70, step: 0.01}
        realizations: 600
        measure:
          plain: power(x, frequency=2, from=20)
          hann: power(x, frequency=2, from=20, window=hann)
          beside: background(x, frequency=2, from=20, bins=2, window=hann)
        record: {s: {spectrum: x, from: 20, window: hann, max_frequency: 2}}
        """;
    InMemoryRun run = InMemoryRun.run(study);
    double omega = 4 * Math.PI;
    double exact = 2 / (Math.pow(1 - omega * omega, 2) + omega * omega / 4);
    run.row(Table.SUMMARY, "hann").shows(exact, exact / 2);
    run.row(Table.SUMMARY, "beside").shows(exact, exact / 2);
    assertThat(run.rows(Table.SPECTRA).get(99).estimate())
        .isCloseTo(run.row(Table.SUMMARY, "hann").estimate(), withinPercentage(1e-6));
    assertThat(run.warnings())
        .singleElement()
        .asString()
        .startsWith("leakage plain")
        .contains("window=hann");
  }

  @Test
  void gridsAndBoundariesAreNamed() {
    String mean = "realizations: 4; measure: {m: final(space_mean(u))}";
    expect(
        of(LINE.formatted("periodic", "laplacian(u) + u*(1 - u)"), "end: 60, step: 0.6", mean),
        "step u",
        "reaction term",
        "0.557");
    expect(
        of(LINE.formatted("no-flux", "laplacian(u) - gradient(u)"), "end: 1, step: 0.1", mean),
        "boundary u",
        "leaks",
        "gradient(v*u)");
    expect(
        of(LINE.formatted("{fixed: {u: 1}}", "-gradient(u)"), "end: 1, step: 0.1", mean),
        "boundary u",
        "both ends");
    expect(
        of(
            LINE.formatted("{fixed: {u: 1}}", "0.01*laplacian(u) - gradient(u)"),
            "end: 1, step: 0.1",
            mean),
        "boundary u",
        "thinner than a cell");
    expect(
        of(LINE.formatted("periodic", "gradient(gradient(u)) + xi"), "end: 1, step: 0.1", mean),
        "grid u",
        "diffusion(u, D)");
    assertThat(
            of(
                LINE.formatted("zero-gradient", "laplacian(u) - gradient(u)"),
                "end: 1, step: 0.1",
                mean))
        .isEmpty();
  }

  /** About 1 in 50 such samples escapes, so 4 of 20 do once in 1,000 seeds. */
  @Test
  void aTailThatDecidesTheMeanIsNamed() {
    List<String> warnings =
        of(
            "parameters: {copy: 0}, equations: {next(x): x}, initial: {x: \"normal(0, 1)\"}",
            "end: 1",
            "sweep: {copy: {from: 1, to: 20, step: 1}}; realizations: 1000; measure: {wild:"
                + " final(-exp(5*x)), tame: final(exp(x/2))}");
    assertThat(warnings)
        .hasSizeGreaterThan(16)
        .allMatch(warning -> warning.startsWith("tail wild") && warning.contains("median"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "gradient((1 + x)*gradient(u))",
        "(laplacian((1 + x)*u) + (1 + x)*laplacian(u) - u*laplacian(1 + x))/2",
        "'diffusion(u, 1 + x)'"
      })
  void aZigzagOfNestedGradientsIsNamedAndItsRemedyWorks(String rate) {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model: {space: {axes: {x: {length: 1, step: 0.1}}, grid: nodes}, equations: {du/dt: %s}, initial: {u: 10*(abs(x - 0.5) < 0.01)}}
            time: {end: 2, step: 0.001}
            measure: {least: final(space_min(u)), mass: final(space_mean(u))}
            """
                .formatted(rate));
    assertThat(run.first("mass")).isCloseTo(1, within(1e-12));
    if (rate.startsWith("gradient")) {
      expect(run.warnings(), "grid u", "zigzags", "diffusion(u, D)");
    } else {
      assertThat(run.first("least")).isCloseTo(1, within(1e-9));
      assertThat(run.warnings()).isEmpty();
    }
  }

  @Test
  void meansOverSomeOfTheRunsAreNamed() {
    List<String> warnings =
        of(
            WALK,
            "end: 4, step: 0.1",
            "outcomes: {hit: {stop: x > 1}}; measure: {T: first_time(x > 1)}; record: {s: {series:"
                + " x, every: 1}}");
    expect(warnings, "censored s", "From t = 1 on", "no stop rule");
    expect(warnings, "censored T", "time.end");
  }

  @Test
  void verifyRefinesTheSamplesAndLeavesAFirstPassageItsStop() {
    String study =
        "model: {"
            + WALK
            + "}\n"
            + "time: {end: 20, step: 0.05%s}\n"
            + "realizations: 4000\n"
            + "outcomes: {out: {stop: abs(x) > 1}}\n"
            + "measure: {T: final(t)}";
    assertThat(InMemoryRun.run(study.formatted("")).verify(1, 1))
        .isNotEmpty()
        .allMatch(
            row ->
                row.text("refinement").equals("half step")
                    && !row.text("verdict").equals("biased"));
    assertThat(InMemoryRun.run(study.formatted(", sample: 0.05")).verify(1, 1))
        .anyMatch(
            row ->
                row.text("refinement").equals("finer samples")
                    && row.text("verdict").equals("biased"));
  }

  @Test
  void aParameterMayHaveTheNameOfAColumnOfWarnings() {
    Study study =
        InMemoryRun.read(
            "model: {equations: {dx/dt: Kind}, initial: {x: 0}}\n"
                + "time: {end: 1, step: 1}\n"
                + "sweep: {Kind: [1, 2]}");
    assertThat(Table.WARNINGS.columns(study).stream().map(Table.Column::name))
        .containsExactly("point", "Kind", "kind_", "subject", "message");
  }
}
