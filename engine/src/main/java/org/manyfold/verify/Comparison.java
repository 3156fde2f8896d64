package org.manyfold.verify;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.infer.Derivation;
import org.manyfold.infer.PointStatistics;
import org.manyfold.results.Tally;
import org.manyfold.stats.Estimate;
import org.manyfold.stats.Moments;
import org.manyfold.study.Analysis;
import org.manyfold.study.Quantity;
import org.manyfold.study.Study;

/** The same realizations of one point before and after a refinement. */
final class Comparison {
  /** A shift below this share of a value never counts. */
  private static final double RELATIVE_FLOOR = 1e-3;

  /** Nor does one that is no more than rounding, whatever the value. */
  private static final double ABSOLUTE_FLOOR = 1e-12;

  /** A bound says something if it is below this share of the spread between runs. */
  private static final double INFORMATIVE_SPREAD = 0.5;

  /** Pairs that correlate less have lost each other, as chaotic runs do. */
  private static final double TRACKING = 0.5;

  private final Study study;
  private final PointStatistics published;
  private final PointStatistics before;
  private final PointStatistics after;

  /** The first realization alone, as written and nudged. */
  private final List<PointStatistics> nudge;

  Comparison(
      Study study,
      PointStatistics published,
      PointStatistics before,
      PointStatistics after,
      List<PointStatistics> nudge) {
    this.study = study;
    this.published = published;
    this.before = before;
    this.after = after;
    this.nudge = nudge;
  }

  /**
   * Compares all.
   *
   * @param sameEnd whether runs end at the same times on both sides; if not, a measure of the time
   *     at the end differs by its definition
   */
  List<Shift> shifts(boolean sameEnd) {
    Analysis analysis = study.analysis();
    List<Shift> shifts = new ArrayList<>();
    IntStream.range(0, analysis.outcomeNames().size())
        .filter(
            outcome ->
                outcome < analysis.outcomes().size()
                    || before.count(outcome) != after.count(outcome))
        .forEach(outcome -> shifts.add(ofOutcome(outcome)));
    Set<Double> skipped = new HashSet<>();
    for (int measure = 0; measure < analysis.measures().size(); measure++) {
      if (!sameEnd && readsEndTime(analysis.measures().get(measure).expr())) {
        skipped.add((double) measure);
      } else {
        shifts.addAll(ofMeasure(measure));
      }
    }
    for (Quantity quantity : analysis.derived()) {
      List<Expr> statistics = quantity.expr().find(Op.STATISTIC);
      if (!statistics.isEmpty()
          && statistics.stream()
              .noneMatch(leaf -> !leaf.name().startsWith("p(") && skipped.contains(leaf.value()))) {
        ofQuantity(quantity).ifPresent(shifts::add);
      }
    }
    return shifts;
  }

  private static boolean readsEndTime(Expr measure) {
    return measure.op() == Op.WATCH
        && measure.name().equals("final")
        && measure.arg(0).contains(Op.TIME)
        && !measure.arg(0).contains(Op.STATE);
  }

  private static Quantity statistic(String function, String name, int number) {
    String call = function + "(" + name + ")";
    return new Quantity(call, Expr.of(Op.STATISTIC, call, number, List.of()));
  }

  private Shift ofOutcome(int outcome) {
    Quantity quantity = statistic("p", study.analysis().outcomeNames().get(outcome), outcome);
    return ofQuantity(quantity).orElseThrow();
  }

  private List<Shift> ofMeasure(int measure) {
    String name = study.analysis().measures().get(measure).name();
    List<Shift> shifts =
        new ArrayList<>(ofQuantity(statistic("mean", name, measure)).stream().toList());
    double[] one = column(before, (tally, row) -> tally.value(measure, row));
    double[] other = column(after, (tally, row) -> tally.value(measure, row));
    Moments differences = new Moments();
    IntStream.range(0, one.length).forEach(i -> differences.add(other[i] - one[i]));
    if (differences.sd()
        > Math.sqrt(1 - TRACKING)
            * StrictMath.hypot(before.moments(measure).sd(), after.moments(measure).sd())) {
      shifts.add(ofDistribution(name, measure, one, other));
    }
    return shifts;
  }

  /** The distance of Kolmogorov and Smirnov, with the error that gives its tail. */
  private Shift ofDistribution(String name, int measure, double[] one, double[] other) {
    double[] a = Arrays.stream(one).filter(Double::isFinite).sorted().toArray();
    // A slide too small to matter would still part two narrow distributions.
    double slack = floor(published.moments(measure).mean());
    double[] b = Arrays.stream(other).filter(Double::isFinite).sorted().toArray();
    double distance = Math.max(lead(a, b, slack), lead(b, a, slack));
    double se = Math.sqrt(1.0 / a.length + 1.0 / b.length) * 0.6;
    return new Shift(
        "distribution(" + name + ")",
        before.samples(),
        Double.NaN,
        distance,
        se,
        0.5 / Math.sqrt((double) published.samples()),
        0.3,
        false);
  }

  /** How far the share of one sorted sample below some value gets ahead of the other's. */
  private static double lead(double[] one, double[] other, double slack) {
    double most = 0;
    int passed = 0;
    for (int i = 0; i < one.length; i++) {
      while (passed < other.length && other[passed] <= one[i] + slack) {
        passed++;
      }
      most = Math.max(most, (i + 1.0) / one.length - (double) passed / other.length);
    }
    return most;
  }

  private static double floor(double value) {
    return Math.max(ABSOLUTE_FLOOR, Double.isNaN(value) ? 0 : RELATIVE_FLOOR * Math.abs(value));
  }

  /** Empty if it exists on neither side. */
  private Optional<Shift> ofQuantity(Quantity quantity) {
    Derivation derivation = new Derivation(quantity.expr());
    Derivation.Linearised one = derivation.linearise(before);
    Derivation.Linearised other = derivation.linearise(after);
    if (!Double.isFinite(one.value()) && !Double.isFinite(other.value())) {
      return Optional.empty();
    }
    double[] first = column(before, one::influence);
    double[] second = column(after, other::influence);
    double variance =
        IntStream.range(0, first.length)
            .mapToDouble(i -> (second[i] - first[i]) * (second[i] - first[i]))
            .sum();
    double n = (double) before.samples();
    double spread =
        Math.sqrt(n * Arrays.stream(first).map(influence -> influence * influence).sum());
    if (derivation.isOfProbabilities() && study.isRandom()) {
      // Four more pairs that disagree, as none seen does not mean that none exist.
      double slope = Math.max(one.steepest(), other.steepest());
      variance += 4 * slope * slope / (n * n);
      spread = slope / 2;
    }
    Estimate estimate = derivation.estimate(published);
    double negligible = Math.max(floor(estimate.value()), estimate.se() > 0 ? estimate.se() : 0);
    double shift = other.value() - one.value();
    double se = study.isRandom() ? Math.sqrt(variance) : 0;
    double nudged =
        derivation.linearise(nudge.get(1)).value() - derivation.linearise(nudge.get(0)).value();
    return Optional.of(
        new Shift(
            quantity.name(),
            before.samples(),
            estimate.value(),
            shift,
            se,
            negligible,
            Math.max(4 * negligible, spread > 0 ? INFORMATIVE_SPREAD * spread : 0),
            se == 0 && Math.abs(nudged) > Math.abs(shift) / 100));
  }

  private static double[] column(PointStatistics side, ToDoubleBiFunction<Tally, Integer> cell) {
    DoubleStream.Builder values = DoubleStream.builder();
    side.rows().forEach((tally, row) -> values.add(cell.applyAsDouble(tally, row)));
    return values.build().toArray();
  }
}
