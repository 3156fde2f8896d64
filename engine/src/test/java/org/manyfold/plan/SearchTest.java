package org.manyfold.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.manyfold.simulate.SimulationOptions;
import org.manyfold.study.Study;
import org.manyfold.study.Table;
import org.manyfold.testing.InMemoryRun;
import org.manyfold.testing.Row;

@Tag("slow")
class SearchTest {
  private static Study study(int copies, String where, double within) {
    return InMemoryRun.stub(
        "sweep: {copy: {from: 1, to: %d, step: 1}}\nfind: {parameter: a, between: [2, 2.5], %s, within: %s}"
            .formatted(copies, where, within));
  }

  private static InMemoryRun ofChance(Study study, DoubleUnaryOperator chance) {
    return InMemoryRun.simulate(
        study, (point, random) -> chance.applyAsDouble(point.value(1)) - random.nextDouble());
  }

  /** With 400 copies, a true coverage of 95% falls below 91% once in 3,000 seeds. */
  @ParameterizedTest
  @ValueSource(doubles = {0.5, 0.2})
  void findsWhereAProbabilityCrossesWithAnHonestInterval(double level) {
    InMemoryRun run =
        ofChance(
            study(400, "where: p(win), equals: " + level, 0.004),
            a -> 1 / (1 + Math.exp(30 * (a - 2.284))));
    List<Row> found = run.rows(Table.FOUND);
    double truth = 2.284 + Math.log(1 / level - 1) / 30;
    double coverage = found.stream().filter(row -> row.covers(truth)).count() / 400.0;
    System.out.printf(
        "find: coverage %.3f, %.0f runs%n",
        coverage, found.stream().mapToDouble(row -> row.real("samples")).average().orElseThrow());
    assertThat(found)
        .hasSize(400)
        .allMatch(
            row ->
                row.text("verdict").equals("found")
                    && row.real("ci_high") - row.real("ci_low") <= 0.008);
    assertThat(coverage).isGreaterThan(0.91);
  }

  @Test
  void saysWhenThereIsNoCrossing() {
    assertThat(ofChance(study(1, "where: p(win), equals: 0.5", 0.01), a -> 0.9).rows(Table.FOUND))
        .singleElement()
        .satisfies(
            row -> {
              assertThat(row.text("verdict")).isEqualTo("no crossing");
              assertThat(row.real("value")).isNaN();
            });
  }

  @Test
  void saysWhenThereAreSeveral() {
    List<Row> found =
        ofChance(
                study(1, "where: p(win), equals: 0.5", 0.005),
                a -> Math.exp(-Math.log(2) * Math.pow((a - 2.25) / 0.1, 2)))
            .rows(Table.FOUND);
    assertThat(found.stream().map(row -> row.text("verdict")))
        .containsExactly("one of several", "one of several");
    assertThat(found.get(0).estimate()).isCloseTo(2.15, within(0.01));
    assertThat(found.get(1).estimate()).isCloseTo(2.35, within(0.01));
  }

  @Test
  void bracketsTheRootOfAnExactQuantity() {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model: {equations: {dx/dt: a^2 - 5}, initial: {x: 0}}
            time: {end: 1, step: 1}
            measure: {m: final(x)}
            find: {parameter: a, between: [2, 2.5], where: mean(m), equals: 0, within: 1e-6}
            """);
    assertThat(run.row(Table.FOUND, "a").covers(Math.sqrt(5))).isTrue();
    assertThat(run.row(Table.FOUND, "a").estimate()).isCloseTo(Math.sqrt(5), within(1e-6));
  }

  /** With 30 copies, a true coverage of 95% falls below 80% once in 2,000 seeds. */
  @ParameterizedTest
  @ValueSource(strings = {"p(win)", "mean(hit)"})
  void spendsItsBudgetOnARareLevel(String quantity) {
    Study study =
        InMemoryRun.read(
            """
            model: {parameters: {a: 0, copy: 0}, equations: {next(x): x}, initial: {x: "normal(0, 1)"}}
            time: {end: 1}
            measure: {hit: final(x < a)}
            outcomes: {win: x < a}
            sweep: {copy: {from: 1, to: 30, step: 1}}
            find: {parameter: a, between: [-6, 0], where: %s, equals: 0.004, within: 0.1, max: 1e6}
            """
                .formatted(quantity));
    List<Row> found = InMemoryRun.run(study, SimulationOptions.ofWidth(1)).rows(Table.FOUND);
    assertThat(found).hasSize(30).allMatch(row -> Double.isFinite(row.real("value")));
    assertThat(found.stream().filter(row -> row.covers(-2.65207)).count())
        .isGreaterThanOrEqualTo(24);
  }

  @Test
  void saysWhenTheSideIsNotSettled() {
    InMemoryRun run = ofChance(study(1, "where: p(win), equals: 1e-7", 0.01), a -> 0);
    assertThat(run.rows(Table.FOUND))
        .singleElement()
        .matches(row -> row.text("verdict").equals("not settled") && row.real("samples") > 20_000);
    assertThat(run.rows(Table.WARNINGS))
        .singleElement()
        .matches(row -> row.text("message").contains("Raise find.max"));
  }

  @ParameterizedTest
  @CsvSource({
    "a - 0.33, 1/mean(m), pole",
    "1/(a - 0.33), mean(m), pole",
    "sign(a - 0.33), mean(m), found",
    "(a - 0.33)^3, mean(m), found"
  })
  void tellsAPoleFromARootAndFromAJump(String measured, String quantity, String verdict) {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model: {parameters: {a: 0}, equations: {next(x): x}, initial: {x: %s}}
            time: {end: 1}
            measure: {m: final(x)}
            find: {parameter: a, between: [0, 1], where: %s, equals: 0, within: 0.002}
            """
                .formatted(measured, quantity));
    assertThat(run.rows(Table.FOUND))
        .singleElement()
        .matches(row -> row.text("verdict").equals(verdict) && row.covers(0.33));
  }
}
