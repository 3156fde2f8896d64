package org.manyfold.caveat;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.manyfold.expr.Evaluator;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.input.Numbers;
import org.manyfold.model.Breakpoints;
import org.manyfold.model.Model;
import org.manyfold.model.Variable;
import org.manyfold.study.Caveat;
import org.manyfold.study.Requirements;
import org.manyfold.study.Warning;

/** A rate as a function of time alone: that of its first element, with all else held. */
final class Forcing {
  static final double ROUNDING = 1e-9;
  private static final int BREAKPOINTS = 48;

  private final Model model;
  private final Variable variable;
  private final Expr rate;
  private final List<Expr> waits;

  Forcing(Model model, Variable variable, boolean waves) {
    this.model = model;
    this.variable = variable;
    rate = waves ? variable.rate() : Breakpoints.withoutWaves(variable.rate());
    waits =
        !variable.rate().contains(Op.TIME)
            ? List.of()
            : Breakpoints.waits(model, variable.rate(), waves).stream()
                .filter(wait -> !wait.contains(Op.STATE) && !wait.contains(Op.STORED))
                .toList();
  }

  /**
   * Empty if there is no forcing.
   *
   * @param search gives the time of the first fault at a point, or NaN
   * @param message is made from that time
   */
  Optional<Caveat> caveat(
      Warning.Kind kind,
      Expr span,
      ToDoubleFunction<Evaluator> search,
      UnaryOperator<String> message) {
    List<Integer> positions =
        Requirements.positions(List.of(variable.rate(), span, model.timing().end()));
    return waits.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Caveat(
                kind,
                variable.name(),
                positions,
                true,
                point -> {
                  double time = search.applyAsDouble(point);
                  return Double.isNaN(time) ? null : message.apply(clock(point, time));
                }));
  }

  /**
   * The start, and the first times at which it switches or peaks; then the end, if it is reached.
   */
  List<Double> breakpoints(Evaluator point, double span) {
    double end = point.value(model.timing().end());
    List<Double> times = new ArrayList<>(List.of(0.0));
    for (double time = 0; times.size() <= BREAKPOINTS && time < end; ) {
      double now = justAfter(time, span);
      Evaluator scope = at(point, now);
      time =
          Math.min(
              end,
              now
                  + waits.stream()
                      .mapToDouble(scope::value)
                      .filter(wait -> wait > 0)
                      .min()
                      .orElse(end));
      times.add(time);
    }
    return times;
  }

  /** To four digits of the time since the start. */
  private String clock(Evaluator point, double time) {
    return Numbers.exact(
        Numbers.decimalSum(
            point.value(model.timing().start()), Double.parseDouble(Numbers.rounded(time, 4))));
  }

  static double justAfter(double time, double span) {
    return time + ROUNDING * (time + span);
  }

  double rate(Evaluator point, double time) {
    return at(point, time).value(rate);
  }

  /** All that is not time is held at a number without special meaning. */
  static Evaluator at(Evaluator point, double time) {
    return (leaf, scope) ->
        switch (leaf.op()) {
          case TIME -> time;
          case SWEPT -> point.value(leaf);
          case INDEX, AXIS -> 1;
          default -> 0.6 + Math.floorMod(leaf.name().hashCode(), 17) / 53.0;
        };
  }
}
