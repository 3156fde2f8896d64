package org.manyfold.frontend;

import static java.util.stream.Collectors.toCollection;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.Tag;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;
import net.jqwik.api.statistics.Statistics;
import org.manyfold.input.InputException;
import org.manyfold.results.RealizationSpan;
import org.manyfold.results.Tally;
import org.manyfold.simulate.SimulationOptions;
import org.manyfold.simulate.Simulator;
import org.manyfold.study.Point;
import org.manyfold.study.Study;
import org.manyfold.study.StudyDescription;
import org.manyfold.testing.InMemoryRun;

/** Whatever the text, reading gives a study that compiles, or a clear error. */
@Tag("slow")
class FuzzTest {
  private static final Pattern TOKEN = Pattern.compile("\\w+|\\s+|.");
  private static final List<String> ODD =
      List.of(
          "0", "-1", "1e308", "1e-320", "0/0", "1e9", "0.5", "t", "x", "i", "[", "]", "{", "}", "(",
          ")", ",", ":", "\n", "\t", "\"", "'", "&a", "*a", "- ", "? ", "#", "²", "\u0000",
          "\ud83d", "");

  /** What became of a text. */
  private enum Fate {
    REFUSED,
    COMPILED,
    RAN
  }

  private static Fate survives(String yaml) {
    try {
      Study study = InMemoryRun.read(yaml);
      StudyDescription.of(study);
      Point first = study.sweep().points().get(0);
      Simulator simulator = Simulator.of(study, first, SimulationOptions.ofWidth(1));
      assertThat(simulator.source()).contains("class GeneratedKernel");
      if (simulator.work() >= 1e6) {
        return Fate.COMPILED;
      }
      Tally tally = new Tally(new RealizationSpan(first, 0, 1), study.analysis().measures().size());
      tally.end(0, 0, Double.NaN);
      simulator.run(List.of(tally), work -> {}, null);
      assertThat(tally.endTime(0))
          .as(yaml)
          .isBetween(0.0, first.scope().value(study.equations().timing().end()) * (1 + 1e-12));
      return Fate.RAN;
    } catch (InputException refusal) {
      assertThat(refusal.problems())
          .as(yaml)
          .isNotEmpty()
          .allSatisfy(
              diagnostic ->
                  assertThat(diagnostic.toString())
                      .startsWith("study.yaml:")
                      .doesNotContain("Exception"));
      return Fate.REFUSED;
    } catch (RuntimeException crash) {
      throw new AssertionError(yaml, crash);
    }
  }

  /** Refusing every study, or none, must not pass. */
  private static void expectSomeOfEach(boolean accepted) {
    Statistics.collect(accepted);
    Statistics.coverage(
        fates -> {
          fates.check(true).percentage(share -> share > 10);
          fates.check(false).percentage(share -> share > 10);
        });
  }

  @Property(seed = "1", tries = 1200, shrinking = ShrinkingMode.OFF)
  void mutatedStudies(@ForAll Random random) {
    List<String> names =
        List.of(
            "resonance",
            "samanta-fluctuations",
            "sieber-attractor-selection",
            "tebaldi-cycles",
            "tebaldi-reduced",
            "vilar-lattice",
            "goryachev-even-odds",
            "win-probability");
    mutate(InMemoryRun.bundled(names.get(random.nextInt(names.size())), null).text(), random);
  }

  @Property(seed = "1", tries = 600, shrinking = ShrinkingMode.OFF)
  void mutatedEvents(@ForAll Random random) throws IOException {
    List<String> names = List.of("spikes", "adaptive-events", "field-events", "draws");
    mutate(
        Files.readString(
            Path.of(
                "src/test/resources/pinned", names.get(random.nextInt(names.size())) + ".yaml")),
        random);
  }

  private static void mutate(String study, Random random) {
    String text = study.replaceAll("(?m)^(description:.*|\\s*#.*)\n| +#.*", "");
    List<String> tokens =
        TOKEN.matcher(text).results().map(MatchResult::group).collect(toCollection(ArrayList::new));
    for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
      int place = random.nextInt(tokens.size());
      int kind = kindOf(tokens.get(place));
      // A token of the same kind more often leaves a study that gets as far as running.
      List<String> alike = tokens.stream().filter(token -> kindOf(token) == kind).toList();
      List<String> pool = List.of(ODD, tokens, alike).get(random.nextInt(3));
      tokens.set(place, pool.get(random.nextInt(pool.size())));
    }
    expectSomeOfEach(survives(String.join("", tokens)) != Fate.REFUSED);
  }

  private static int kindOf(String token) {
    return token.isEmpty() ? Character.UNASSIGNED : Character.getType(token.charAt(0));
  }

  @Provide
  Arbitrary<String> expressions() {
    Arbitrary<String> leaves =
        Arbitraries.of(
            "u", "N[i]", "N[1]", "N[j]", "N", "x", "t", "i", "xi", "z", "a", "0", "1", "-2", "0.5",
            "r[i]", "r[3]", "m", "win");
    Arbitrary<String> forms =
        Arbitraries.of(
            "%s + %s",
            "%s*%s",
            "(%s)/(%s)",
            "(%s)^(%s)",
            "%s < %s",
            "not %s",
            "if(%s, %s, 1)",
            "sum(j, %s)",
            "sum(j != i, %s)",
            "N[%s]",
            "laplacian(%s)",
            "gradient(%s)",
            "space_mean(%s)",
            "space_sd(%s)",
            "probe(%s, x=%s)",
            "window_mean(%s, %s)",
            "final(%s)",
            "at(%s, %s)",
            "time_mean(%s, from=%s)",
            "loops(%s)",
            "first_time(%s)",
            "lyapunov(from=%s)",
            "mean(%s)",
            "p(%s)",
            "uniform(%s, %s)",
            "mod(%s, %s)",
            "log(%s)",
            "abs(%s)");
    return Arbitraries.recursive(
        () -> leaves,
        inner ->
            Combinators.combine(forms, inner, Arbitraries.oneOf(inner, leaves))
                .as((form, a, b) -> form.formatted(a, b)),
        0,
        3);
  }

  @Property(seed = "2", tries = 2000)
  void anyExpressionInAnyPlace(
      @ForAll("expressions") String expression,
      @ForAll @IntRange(max = 8) int place,
      @ForAll @IntRange(max = 3) int method) {
    Object[] slots = {
      "-u",
      "-N[i]",
      "1",
      "1",
      "final(t)",
      "t > 9",
      "1",
      "t",
      "1",
      List.of("scheme: euler", "scheme: milstein", "scheme: heun", "diffusion: crank-nicolson")
          .get(method)
    };
    slots[place] = expression;
    Fate fate =
        survives(
            """
            model:
              calculus: ito
              indices: {i: 2, j: 2}
              space: {axes: {x: {length: 4, step: 1}}}
              noise: {xi: white, z: {type: ou, sd: 1, tau: 1}}
              equations:
                du/dt: %s
                dN[i]/dt: %s
              initial:
                u: 1
                N[i]: %s
              parameters:
                r: [1, 2]
                a: %s
            measure:
              m: %s
            outcomes:
              win:
                stop: %s
            derive:
              d: %s
            record:
              p:
                path: %s
            time:
              end: %s
              step: 0.25
            method: {%s}
            """
                .formatted(slots));
    expectSomeOfEach(fate == Fate.RAN);
  }

  @Property(seed = "3", tries = 1000)
  void anyText(@ForAll @StringLength(max = 60) String text) {
    assertThat(survives(text)).isEqualTo(Fate.REFUSED);
    assertThat(BadInputTest.GOOD).contains("mu*x}");
    survives(BadInputTest.GOOD.replace("mu*x}", text + "}"));
  }
}
