package org.manyfold.expr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.manyfold.input.SourceLocation;
import org.manyfold.study.Table;
import org.manyfold.testing.InMemoryRun;

class ExpressionsTest {
  private static String canonical(String text) {
    return Parser.parse(text, offset -> SourceLocation.of("test")).canonical();
  }

  /** Once as a constant, and once in generated code. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "-x^2; -9",
        "2^x^2; 512",
        "2**-x; 0.125",
        "12/x/2; 2",
        "1 - x - 1; -3",
        "mod(-x, 2); 1",
        "floor(-x/2); -2",
        "sign(-x)*abs(-x); -3",
        "if(x > 2 and not x > 3 or x < 0, 1, 2); 1",
        "1 < x < 2; 0",
        "x != 3; 0",
        "min(x, 5, 4) + max(x, 1); 6",
        "sqrt(x^2); 3",
        "log(exp(x)); 3",
        "log10(1000*x/3); 3",
        "(-x)^3; -27",
        "x² − 2·x × 1; 3",
        "cos(pi*x); -1",
        "1E-1*x + .5; 0.8"
      })
  void meansWhatMathematicsMeans(String text, double expected) {
    InMemoryRun run =
        InMemoryRun.run(
            "model: {parameters: {c: 3}, equations: {next(x): x}, initial: {x: 3}}\ntime: {end: 1}\nmeasure:\n  lanes: final(%s)\nderive:\n  constant: %s"
                .formatted(text, text.replaceAll("\\bx", "c")));
    assertThat(run.first("lanes")).isCloseTo(expected, within(1e-14));
    assertThat(run.row(Table.DERIVED, "constant").estimate()).isCloseTo(expected, within(1e-14));
  }

  @Provide
  Arbitrary<String> smooth() {
    return Arbitraries.recursive(
        () -> Arbitraries.of("x", "x", "0.7", "2"),
        inner ->
            Combinators.combine(
                    Arbitraries.of(
                        "(%s) + (%s)",
                        "(%s) - (%s)",
                        "(%s)*(%s)",
                        "(%s)/(2 + (%s)^2)",
                        "-(%s)",
                        "sin(%s)",
                        "cos(%s)",
                        "tanh(%s)",
                        "exp(-(%s)^2)",
                        "log(1 + (%s)^2)",
                        "sqrt(1 + (%s)^2)",
                        "(2 + sin(%s))^(cos(%s))"),
                    inner,
                    inner)
                .as((form, a, b) -> form.formatted(a, b)),
        1,
        3);
  }

  private static Expr of(String text) {
    return InMemoryRun.read(
            "model: {equations: {next(x): " + text + "}, initial: {x: 0}}\ntime: {end: 1}")
        .equations()
        .variable("x")
        .rate();
  }

  private static double at(Expr e, double x) {
    Evaluator scope = (leaf, inner) -> x;
    return scope.value(e);
  }

  @Property(seed = "1", tries = 200)
  void droppingBracketsKeepsTheTree(@ForAll("smooth") String text) {
    assertThat(of(canonical(text))).isEqualTo(of(text));
  }

  @Property(seed = "2", tries = 200)
  void derivativesAgreeWithDifferences(@ForAll("smooth") String text) {
    Expr e = of(text);
    double difference = (at(e, 0.3 + 1e-6) - at(e, 0.3 - 1e-6)) / 2e-6;
    assertThat(at(Derivative.partial(e, of("x")), 0.3))
        .isCloseTo(difference, within(1e-6 * (1 + Math.abs(difference))));
  }

  @Property(seed = "3", tries = 60)
  void generatedCodeAgreesWithTheEvaluator(@ForAll("smooth") String text) {
    double expected = at(of(text), 0.3);
    InMemoryRun run =
        InMemoryRun.run(
            "model: {equations: {next(x): "
                + text
                + "}, initial: {x: 0.3}}\ntime: {end: 1}\nmeasure: {m: final(x)}");
    assertThat(run.first("m")).isCloseTo(expected, within(1e-13 * (1 + Math.abs(expected))));
  }
}
