package org.manyfold.infer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.manyfold.input.InputException;
import org.manyfold.results.ByteCodec;
import org.manyfold.results.RealizationSpan;
import org.manyfold.results.Reduction;
import org.manyfold.results.Results;
import org.manyfold.results.Tally;
import org.manyfold.stats.Estimate;
import org.manyfold.stats.QuantileRanks;
import org.manyfold.study.Point;
import org.manyfold.study.Table;
import org.manyfold.testing.InMemoryRun;
import org.manyfold.testing.MemoryResults;
import org.manyfold.testing.Row;

/** Quantiles, covariances and conditions on given numbers, so nothing here fails by chance. */
class StatisticsTest {
  private static final double NULL = Double.NaN;

  private static double[][] upTo(int count) {
    return IntStream.rangeClosed(1, count).mapToObj(i -> new double[] {i}).toArray(double[][]::new);
  }

  @Test
  void theMedianOfAHundredLiesBetweenTheFortiethAndTheSixtyFirst() {
    Estimate median = new PairedSamples("median(a)").estimate(upTo(100));
    assertThat(median).isEqualTo(new Estimate(50.5, 5, 40, 61));
  }

  @Test
  void tooFarAQuantileLacksALimit() {
    PairedSamples far = new PairedSamples("quantile(a, 0.99)");
    assertThat(far.estimate(upTo(367)).high()).isNaN();
    assertThat(far.estimate(upTo(367)).low()).isLessThan(363);
    assertThat(far.estimate(upTo(368)).high()).isEqualTo(368);
    assertThat(new PairedSamples("quantile(a, 0.99) - median(a)").estimate(upTo(100)).high())
        .isNaN();
    assertThat(
            InMemoryRun.run(waiting("realizations: 100\nderive: {d: 'quantile(last, 0.99)'}"))
                .warnings())
        .anyMatch(warning -> warning.startsWith("effort d") && warning.contains("at least 368"));
  }

  @Property(tries = 200, seed = "1")
  void eachLimitIsTheTightestThatMissesAtMostOneTimeInForty(
      @ForAll @IntRange(min = 40, max = 300_000) int count,
      @ForAll @IntRange(min = 1, max = 999) int permille) {
    QuantileRanks ranks = QuantileRanks.of(count, permille / 1000.0);
    BinomialDistribution below = new BinomialDistribution(null, count, permille / 1000.0);
    assertThat(below.cumulativeProbability((int) ranks.low())).isLessThan(0.02501);
    assertThat(below.cumulativeProbability((int) ranks.low() + 1)).isGreaterThan(0.02499);
    assertThat(below.cumulativeProbability((int) ranks.high())).isGreaterThan(0.97499);
  }

  @Test
  void nullsAreDroppedPairwise() {
    double[][] rows = {{1, 2}, {2, 1}, {3, 4}, {4, 3}, {NULL, 50}, {90, NULL}};
    assertThat(new PairedSamples("cov(a, b)").estimate(rows).value()).isCloseTo(1, within(1e-14));
    assertThat(new PairedSamples("corr(a, b)").estimate(rows).value())
        .isCloseTo(0.6, within(1e-14));
    assertThat(new PairedSamples("median(a)").estimate(rows).value()).isEqualTo(3);
  }

  @Test
  void aCorrelationStaysWithinItsRangeInAnyUnits() {
    PairedSamples corr = new PairedSamples("corr(a, b)");
    Estimate few = corr.estimate(new double[][] {{1e200, 1}, {2e200, 2}, {3e200, 3.5}, {4e200, 4}});
    assertThat(few.value()).isBetween(0.98, 0.99);
    assertThat(few.high()).isBetween(few.value(), 1.0);
    assertThat(few.low()).isBetween(-1.0, 0.9);
    assertThat(corr.estimate(upTo(50))).isEqualTo(new Estimate(1, 0, 1, 1));
    assertThat(corr.estimate(new double[][] {{1, 7}, {2, 7}, {3, 7}, {4, 7}}).value()).isNaN();
  }

  @ParameterizedTest
  @ValueSource(strings = {"mean(a", "var(a", "sd(a", "p(lose", "median(a", "cov(a, b", "corr(a, b"})
  void anOutcomeThatNoRunHadGivesNull(String call) {
    assertThat(new PairedSamples(call + ", given=lose)").estimate(upTo(20)))
        .isEqualTo(new Estimate(NULL, NULL, NULL, NULL));
  }

  /** More values than one census holds, so that the quantiles take several passes. */
  @Test
  void rangesLeaveNoTrace() {
    double[][] rows =
        IntStream.range(0, 150_000)
            .mapToObj(i -> new double[] {Math.sin(i) + 0.5, Math.rint(50 * Math.sin(0.99 * i))})
            .toArray(double[][]::new);
    PairedSamples samples =
        new PairedSamples("quantile(a, 0.3, given=win) + median(b) + corr(a, b) + cov(a, b)");
    assertThat(samples.estimate(new CutResults(rows))).isEqualTo(samples.estimate(rows));
  }

  /** Fills a copy of each reduction for each tally, as tasks do for each range. */
  private static final class CutResults implements Results {
    private final MemoryResults whole = new MemoryResults();

    CutResults(double[][] rows) {
      whole.add(PairedSamples.tally(rows, 0, 777));
      whole.add(PairedSamples.tally(rows, 777, rows.length));
    }

    @Override
    public Set<Point> points() {
      return whole.points();
    }

    @Override
    public List<RealizationSpan> missing(RealizationSpan wanted) {
      return whole.missing(wanted);
    }

    @Override
    public Iterable<Tally> tallies(RealizationSpan span, Tally.Detail detail) {
      return whole.tallies(span, detail);
    }

    @Override
    public <R extends Reduction<R>> R reduce(RealizationSpan span, R empty) {
      // These round, and may be cut only at multiples of a range.
      if (empty instanceof InfluenceSums) {
        return whole.reduce(span, copy(empty));
      }
      R first = whole.reduce(span.head(777), copy(empty));
      first.append(whole.reduce(span.after(span.head(777)), copy(empty)));
      return first;
    }

    @SuppressWarnings("unchecked")
    private static <R> R copy(R original) {
      byte[] bytes = ByteCodec.encode(out -> new ObjectOutputStream(out).writeObject(original));
      try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
        return (R) in.readObject();
      } catch (IOException | ClassNotFoundException e) {
        throw new AssertionError(e);
      }
    }
  }

  private static String waiting(String rest) {
    return """
    model: {parameters: {q: 0.5}, equations: {dx/dt: -1}, initial: {x: "uniform(0, 1)"}}
    time: {start: 2, end: 2.625, step: 0.125}
    measure: {tau: first_time(x <= 0), twice: 2*tau, last: final(x)}
    """
        + rest;
  }

  /** The wait is uniform. Each comparison has a false alarm with a chance of 6e-5. */
  @Test
  void aQuantileCountsTheWaitsThatHadNotEnded() {
    InMemoryRun run =
        InMemoryRun.run(
            waiting(
                """
                realizations: 2000
                sweep: {q: [0.25, 0.5, 0.75]}
                derive: {wait: "quantile(tau, q)", other: median(twice)}
                """));
    List<Row> waits = run.rows(Table.DERIVED, "wait");
    waits.get(0).shows(2.25, 0.25 * 0.375);
    waits.get(1).shows(2.5, 0.5 * 0.375);
    assertThat(waits.get(2).estimate()).isNaN();
    List<String> warnings = run.warnings();
    assertThat(warnings)
        .filteredOn(each -> each.startsWith("censored wait"))
        .singleElement()
        .asString()
        .contains("is NULL");
    assertThat(warnings)
        .anyMatch(each -> each.startsWith("censored other") && each.contains("longest waits"))
        .anyMatch(
            each -> each.startsWith("censored twice") && each.contains("{survival: \"x <= 0\"}"))
        .noneMatch(each -> each.startsWith("step"));
  }

  @Test
  void runsThatStoppedFirstAndOutcomesThatExcludeEachOtherDrawWarnings() {
    assertThat(
            InMemoryRun.run(
                    waiting(
                        """
                        outcomes: {high: {stop: x > 0.9}, low: x < 0}
                        derive: {wait: "quantile(tau, 0.2)", share: "p(low, given=high)"}
                        """))
                .warnings())
        .anyMatch(each -> each.startsWith("censored wait") && each.contains("for ever"))
        .anyMatch(each -> each.startsWith("censored share") && each.contains("0 in any study"));
  }

  /** The first scan of 32 runs would give this quantile no upper limit. */
  @Test
  void untilAndFindGoByAQuantile() {
    InMemoryRun.Draw shifted = (point, random) -> point.value(0) + random.nextDouble();
    Row found =
        InMemoryRun.simulate(
                InMemoryRun.stub(
                    "find: {parameter: a, between: [-2, 1], where: 'quantile(m, 0.95)', equals: 0,"
                        + " within: 0.01}"),
                shifted)
            .rows(Table.FOUND)
            .get(0);
    assertThat(found.text("verdict")).isEqualTo("found");
    // Twice the half-width is 4 standard errors.
    assertThat(found.estimate()).isCloseTo(-0.95, within(0.02));
    Row effort =
        InMemoryRun.simulate(
                InMemoryRun.stub(
                    "sweep: {a: [0]}\nrealizations: {until: 'quantile(m, 0.95)', within: 0.01}"),
                shifted)
            .rows(Table.EFFORT)
            .get(0);
    assertThat(effort.text("verdict")).isEqualTo("met");
    assertThat(effort.estimate()).isCloseTo(0.95, within(0.02));
  }

  /** Euler's step makes x smaller by 1.3% at the end; a false alarm has a chance below 1%. */
  @Test
  void verifySeesAShiftedQuantileAndNoJumpOfATiedOne() {
    List<Row> rows =
        InMemoryRun.run(
                """
                model: {equations: {dx/dt: -x, dy/dt: 0}, initial: {x: "uniform(1, 1.1)", y: "uniform(0, 2)"}}
                time: {end: 1, step: 0.025}
                method: {scheme: euler}
                realizations: 4096
                measure: {m: final(x), n: floor(final(y + x - 0.385))}
                derive: {mid: median(m), tied: median(n), r: "corr(m, n)"}
                """)
            .verify(100, 1);
    Map<String, String> verdicts = new HashMap<>();
    rows.forEach(row -> verdicts.put(row.text("quantity"), row.text("verdict")));
    assertThat(verdicts).containsEntry("mid", "biased").containsEntry("r", "no bias seen");
    assertThat(verdicts.get("tied")).isIn("no bias seen", "too few runs");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          derive: {d: "quantile(tau, 95)"}                          | For 95%, write 0.95
          derive: {d: "quantile(tau, 2*q)"}                         | between 0 and 1
          derive: {d: "mean(tau, given=last)"}                      | given takes the name of one outcome
          derive: {d: "mean(tau, failed)"}                          | write given=outcome
          derive: {d: "mean(tau, given=failed and diverged)"}       | each has one outcome
          derive: {d: "corr(tau, x)"}                               | Define it under measure
          record: {r: {series: x, quantiles: [5, 50]}}              | For 5%, write 0.05
          record: {r: {series: x, quantiles: []}}                   | Write it like
          record: {r: {series: x, realizations: 5}}                 | Add quantiles
          """)
  void aMistakeGetsItsRemedy(String line, String remedy) {
    assertThatThrownBy(() -> InMemoryRun.read(waiting(line)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(remedy);
  }
}
