package org.manyfold.infer;

import java.util.ArrayList;
import java.util.List;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.expr.StatisticCall;
import org.manyfold.expr.StatisticKind;
import org.manyfold.expr.TimeReduction;
import org.manyfold.input.Numbers;
import org.manyfold.stats.QuantileRanks;
import org.manyfold.study.Quantity;
import org.manyfold.study.Warning;

/** Says why a statistic in a quantity lacks a value or a limit, or may not be what was meant. */
public final class StatisticWarnings {
  private final Quantity quantity;
  private final PointStatistics point;
  private final List<Warning> warnings = new ArrayList<>();

  private StatisticWarnings(Quantity quantity, PointStatistics point) {
    this.quantity = quantity;
    this.point = point;
  }

  public static List<Warning> of(Quantity quantity, PointStatistics point) {
    StatisticWarnings found = new StatisticWarnings(quantity, point);
    for (Expr leaf : quantity.expr().find(Op.STATISTIC)) {
      StatisticCall call = StatisticCall.of(leaf);
      if (point.statistic(leaf) instanceof SampleQuantile quantile) {
        found.addCensoring(leaf, call, quantile);
        found.addLimits(leaf, quantile);
      } else if (call.kind() == StatisticKind.P) {
        found.addOverlap(leaf, call);
      }
    }
    return found.warnings;
  }

  private void add(Warning.Kind kind, Expr leaf, String rest) {
    warnings.add(new Warning(kind, quantity.name(), leaf.name() + rest));
  }

  private void addOverlap(Expr leaf, StatisticCall call) {
    if (!call.given().isEmpty() && !call.given().contains(call.subject())) {
      add(
          Warning.Kind.CENSORED,
          leaf,
          " is 0 in any study, as a run has only the first outcome that it meets. List the outcome"
              + " in given, as in p(a, given=a or b), or make its condition a measure and take the"
              + " mean of that.");
    }
  }

  private void addLimits(Expr leaf, SampleQuantile quantile) {
    QuantileRanks ranks = quantile.ranks();
    if (point.study().isRandom() && !Double.isNaN(quantile.value()) && !ranks.hasLimits()) {
      add(
          Warning.Kind.EFFORT,
          leaf,
          " rests on "
              + Numbers.count(ranks.count(), "value")
              + ", too few for both limits of its interval, and may be far off. It takes at least "
              + Numbers.rounded(QuantileRanks.fewest(ranks.level()), 15)
              + "; raise realizations.");
    }
  }

  private void addCensoring(Expr leaf, StatisticCall call, SampleQuantile quantile) {
    PointStatistics runs = point.given(call.given());
    long missing = runs.samples() - runs.moments(call.subject()).count();
    if (missing == 0) {
      return;
    }
    Quantity measure = point.study().analysis().measures().get(call.subject());
    String ofAll = " of " + Numbers.count(runs.samples(), "realization");
    if (!quantile.ranksNullsLast()) {
      if (measure.expr().find(Op.TIME_REDUCTION).stream()
          .anyMatch(node -> TimeReduction.of(node) == TimeReduction.FIRST_TIME)) {
        add(
            Warning.Kind.CENSORED,
            leaf,
            " leaves out the "
                + Numbers.count(missing)
                + ofAll
                + " in which "
                + measure.name()
                + " is NULL, and so the longest waits. Take the quantile of a plain first_time,"
                + " which counts them, and apply the formula to that.");
      }
    } else if (quantile.ranks().high() >= runs.samples() - missing) {
      add(
          Warning.Kind.CENSORED,
          leaf,
          (Double.isNaN(quantile.value()) ? " is NULL" : " has no upper limit")
              + ", as "
              + Numbers.count(missing)
              + ofAll
              + " ended while still waiting. Raise time.end, take a lower quantile, or choose the"
              + " runs with given=.");
    } else if (quantile.endedEarly() > 0) {
      add(
          Warning.Kind.CENSORED,
          leaf,
          " counts as waiting for ever the "
              + Numbers.count(quantile.endedEarly())
              + ofAll
              + " that stopped or broke down before it. If they could still have arrived, it is too"
              + " long: use a survival record. For the runs with one outcome, add given=.");
    }
  }
}
