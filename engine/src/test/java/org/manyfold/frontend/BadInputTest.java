package org.manyfold.frontend;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.manyfold.input.Diagnostic;
import org.manyfold.input.InputException;
import org.manyfold.testing.InMemoryRun;

class BadInputTest {
  static final String GOOD =
      """
      name: good
      model:
        calculus: ito
        parameters: {mu: 1, s: 0.1}
        noise: {xi: white, eta: white}
        let: {g: mu*x}
        equations:
          dx/dt: g + s*x*xi
          dy/dt: -y + eta
        initial: {x: 1, y: 0}
      time: {end: 100, step: 0.1, sample: 1}
      sweep: {s: [0.1, 0.2]}
      realizations: 4
      measure: {m: final(x)}
      """;

  private static List<Diagnostic> problems(String yaml) {
    InputException refusal =
        catchThrowableOfType(InputException.class, () -> InMemoryRun.read(yaml));
    assertThat(refusal).as("a refusal").isNotNull();
    return refusal.problems();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "mu*x} | mi*x} | 6:12 | Did you mean 'mu'?",
        "realizations | realisations | 13:1 | Did you mean 'realizations'?",
        "mu: 1, | mu: 1, mu: 2, | 4:23 | duplicate key 'mu'",
        ", y: 0} | } | 9:5 | y has no initial value",
        "g: mu*x | g: mu*h, h: g | 6: | circular",
        "s*x*xi | s*xi^2 | 8: | linear",
        "s*x*xi | xi*eta | 8: | linear",
        "calculus: ito | # none | 8:12 | Add calculus: ito or calculus: stratonovich",
        "let: | correlate: [[xi, eta, 1.5]]\\n"
            + "  let: | 6:14 | no noises can have these correlations",
        "final(x) | power(x, frequency=0.6) | 14:14 | Lower time.sample",
        "final(x) | power(x, frequency=0.001) | 14:14 | Make the window at least 1000 long",
        "step: 0.1 | step: 0.3 | 11:24 | does not divide the end time",
        "sample: 1 | sample: 0.25 | 11:37 | does not divide the sample interval",
        "final(x) | at(x, 0.5) | 14:14 | multiple of the sample interval",
        "-y + eta | -2y + eta | 9:14 | Write 2*y",
        "-y + eta | -0,5*y + eta | 9:14 | Write 0.5",
        "[0.1, 0.2] | [0,1, 0,2] | 12: | decimal comma",
        "`    dy/dt` | \\tdy/dt | 9:1 | Indent with spaces",
        "{x: 1, y: 0} | {x[1]: 1, y: 0} | 10: | needs quotes",
        "{s: [0.1, 0.2]} | {z: [0.1, 0.2]} | 12:9 | not a parameter",
        "{m: final(x)} | {S: final(x)} | 14:11 | case",
        "{m: final(x)} | {status: final(x)} | 14:11 | column",
        "realizations: 4 | method: {scheme: dopri5} | 13:18 | white noise",
        "realizations: 4 | realizations: 2.5 | 13:15 | whole",
        "name: good | name: !!java.io.File good | 1:7 | tag"
      })
  void namesPlaceCauseAndRemedy(String good, String bad, String place, String words) {
    assertThat(problems(GOOD.replace(good, bad.translateEscapes())))
        .first()
        .asString()
        .startsWith("study.yaml:" + place)
        .contains(words);
  }

  @Test
  void reportsAllFaultsAtOnce() {
    String bad =
        GOOD.replace("mu*x}", "mi*x}")
            .replace("-y + eta", "-2y")
            .replace("realizations", "realisations")
            .replace("final(x)", "finl(x)");
    assertThat(problems(bad).stream().map(diagnostic -> diagnostic.location().line()))
        .containsExactly(6, 9, 13, 14);
  }

  @Test
  void refusesMilsteinWhereNoisesDoNotCommute() {
    assertThat(problems(GOOD.replace("-y + eta", "-y + x*eta") + "method: {scheme: milstein}"))
        .singleElement()
        .asString()
        .contains("milstein");
  }

  @Test
  void refusesAnUnstableStepWithTheLimitAndTheAlternative() {
    assertThat(
            problems(
                "{model: {space: {axes: {x: {length: 10, step: 0.5}}}, equations: {du/dt:"
                    + " 2*laplacian(u)}, initial: {u: x}}, time: {end: 1, step: 0.1}, method:"
                    + " {scheme: euler}}"))
        .singleElement()
        .asString()
        .contains("0.0625", "crank-nicolson");
  }

  static Stream<Arguments> pastALimit() {
    String laughs =
        IntStream.range(1, 12)
            .mapToObj(i -> "k" + i + ": &a" + i + " [" + ("*a" + (i - 1) + ",").repeat(9) + "1]\n")
            .collect(joining("", "k0: &a0 [1]\n", ""));
    String doubling =
        IntStream.range(1, 60)
            .mapToObj(i -> "g" + i + ": g" + (i - 1) + "*sin(g" + (i - 1) + ")")
            .collect(joining(", ", "{g0: x, ", ", g: g59}"));
    String space =
        "  space: {axes: {p: {length: %1$d, step: 1}, q: {length: %1$d, step: 1}}}\n  calculus";
    return Stream.of(
        Arguments.of(laughs, "aliases"),
        Arguments.of("a: " + "[".repeat(100_000), "nested"),
        Arguments.of(
            GOOD.replace("mu*x}", "(".repeat(5000) + "x" + ")".repeat(5000) + "}"), "nested"),
        Arguments.of(GOOD.replace("mu*x}", "x+".repeat(20_000) + "x}"), "20,000 characters"),
        Arguments.of(GOOD.replace("{g: mu*x}", doubling), "100,000"),
        Arguments.of(GOOD.replace("[0.1, 0.2]", "{from: 0, to: 1, count: 1e9}"), "5,000,000"),
        Arguments.of(
            GOOD.replace(
                "[0.1, 0.2]", "{from: 0, to: 1, count: 1e4}, mu: {from: 0, to: 1, count: 1e4}"),
            "5,000,000"),
        Arguments.of(
            GOOD.replace("  calculus", space.formatted(100_000)).replace("final(x)", "final(t)"),
            "80 GB"),
        Arguments.of(
            GOOD.replace("  calculus", space.formatted(1000)).replace("final(x)", "final(t)")
                + "record: {all: {path: x}}",
            "808 MB"));
  }

  @ParameterizedTest(name = "{index}: {1}")
  @MethodSource("pastALimit")
  void refusesInputPastALimit(String yaml, String words) {
    assertThat(problems(yaml).toString()).contains(words);
  }
}
