package org.manyfold.random;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.RealDistribution;
import org.apache.commons.math3.distribution.UniformRealDistribution;
import org.apache.commons.math3.stat.inference.KolmogorovSmirnovTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.manyfold.input.InputException;
import org.manyfold.testing.Implementations;
import org.manyfold.testing.InMemoryRun;
import org.manyfold.testing.Manual;

/** Holds every distribution to a law from Commons Math. */
class DistributionContractTest {
  private record Law(String arguments, RealDistribution exact, String impossibleArguments) {}

  private static final Map<String, Law> LAWS =
      Map.of(
          "uniform", new Law("-1, 3", new UniformRealDistribution(-1, 3), "3, -1"),
          "normal", new Law("5, 2", new NormalDistribution(5, 2), "5, -2"));

  static Stream<String> names() {
    return Distributions.ALL.stream().map(Distribution::name);
  }

  private static String study(String name, String arguments) {
    return """
    model: {equations: {next(x): x}, initial: {x: "%s(%s)"}}
    time: {end: 1}
    realizations: 40000
    measure: {m: final(x)}
    """
        .formatted(name, arguments);
  }

  @Test
  void everyDistributionIsListedAndHasALawHere() throws Exception {
    assertThat(Distributions.ALL.stream().<Class<?>>map(Object::getClass))
        .containsExactlyInAnyOrderElementsOf(Implementations.of(Distribution.class));
    assertThat(names()).containsExactlyInAnyOrderElementsOf(LAWS.keySet());
  }

  /** A false alarm has a chance of 1e-4. A shift by 0.05 sd would fail. */
  @ParameterizedTest
  @MethodSource("names")
  void followsItsLaw(String name) {
    Law law = LAWS.get(name);
    double[] draws = InMemoryRun.run(study(name, law.arguments())).column("m");
    assertThat(
            new KolmogorovSmirnovTest().kolmogorovSmirnovStatistic(law.exact(), draws)
                * Math.sqrt(draws.length))
        .isLessThan(Math.sqrt(Math.log(2 / 1e-4) / 2));
  }

  @ParameterizedTest
  @MethodSource("names")
  void refusesImpossibleArguments(String name) {
    assertThatThrownBy(() -> InMemoryRun.read(study(name, LAWS.get(name).impossibleArguments())))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("study.yaml:1:", "Make it");
  }

  @ParameterizedTest
  @MethodSource("names")
  void isInTheManual(String name) throws IOException {
    assertThat(Manual.page("language.md")).contains("`" + name + "(");
  }
}
