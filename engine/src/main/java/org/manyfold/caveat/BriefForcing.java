package org.manyfold.caveat;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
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

/** Looks along the time in an equation for a pulse or a swing that is briefer than some span. */
final class BriefForcing {
  private static final int BREAKPOINTS = 48;
  private static final double ROUNDING = 1e-9;

  /** At twice the distance, a smooth peak stands out 4 times as far, a kink twice, a pulse once. */
  private static final double PULSE = 1.25;

  /** Shares of the span. There are several, as a wave could repeat itself at any one of them. */
  private static final List<Double> DISTANCES = List.of(0.49, 0.31, 0.19);

  private final Model model;
  private final Variable variable;
  private final Expr rate;
  private final List<Expr> waits;
  private final List<Expr> frequencies;

  BriefForcing(Model model, Variable variable, boolean waves) {
    this.model = model;
    this.variable = variable;
    rate = waves ? variable.rate() : Breakpoints.withoutWaves(variable.rate());
    frequencies =
        waves && variable.rate().contains(Op.TIME)
            ? Breakpoints.frequencies(model, variable.rate()).stream()
                .filter(pace -> !pace.contains(Op.STATE))
                .toList()
            : List.of();
    waits =
        !variable.rate().contains(Op.TIME)
            ? List.of()
            : Breakpoints.waits(model, variable.rate(), waves).stream()
                .filter(wait -> !wait.contains(Op.STATE))
                .toList();
  }

  /** Empty if there is no forcing. The message is made from the time of the first such pulse. */
  Optional<Caveat> caveat(Warning.Kind kind, Expr span, UnaryOperator<String> message) {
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
                  double time = firstBrief(point, point.value(span));
                  return Double.isNaN(time) ? null : message.apply(Numbers.rounded(time, 4));
                }));
  }

  private double firstBrief(Evaluator point, double span) {
    double end = point.value(model.timing().end());
    for (double when : new double[] {span, end / 2, end}) {
      if (frequencies.stream()
          .anyMatch(pace -> at(point, when).value(pace) * span > 2 * (1 - ROUNDING))) {
        return when;
      }
    }
    double time = 0;
    for (int i = 0; i < BREAKPOINTS && time < end; i++) {
      double now = time + ROUNDING * (time + span);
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
      for (double middle : new double[] {(now + time) / 2, time}) {
        if (middle < end
            && DISTANCES.stream().anyMatch(share -> isBrief(point, middle, share * span))) {
          return middle;
        }
      }
    }
    return Double.NaN;
  }

  private boolean isBrief(Evaluator point, double time, double distance) {
    double here = at(point, time).value(rate);
    DoubleUnaryOperator prominence =
        reach -> {
          double before = at(point, time - reach).value(rate);
          double after = at(point, time + reach).value(rate);
          return Math.max(here - Math.max(before, after), Math.min(before, after) - here);
        };
    double near = prominence.applyAsDouble(distance);
    double far = prominence.applyAsDouble(2 * distance);
    // Beside a jump or a kink the wider view may find no peak at all.
    return near > 1e-6 * Math.abs(here)
        && far < PULSE * near
        && (far > near / 2 || near > 0.1 * Math.abs(here));
  }

  /** The first element, with all that is not time held at a number without special meaning. */
  private static Evaluator at(Evaluator point, double time) {
    return (leaf, scope) ->
        switch (leaf.op()) {
          case TIME -> time;
          case SWEPT -> point.value(leaf);
          case INDEX, AXIS -> 1;
          default -> 0.6 + Math.floorMod(leaf.name().hashCode(), 17) / 53.0;
        };
  }
}
