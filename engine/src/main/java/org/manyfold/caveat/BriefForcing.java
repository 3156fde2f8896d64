package org.manyfold.caveat;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import org.manyfold.expr.Evaluator;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.model.Breakpoints;
import org.manyfold.model.Model;
import org.manyfold.model.Variable;
import org.manyfold.study.Caveat;
import org.manyfold.study.Warning;

/** Looks along the time in an equation for a pulse or a swing that is briefer than some span. */
final class BriefForcing {

  /** At twice the distance, a smooth peak stands out 4 times as far, a kink twice, a pulse once. */
  private static final double PULSE = 1.25;

  /** Shares of the span. There are several, as a wave could repeat itself at any one of them. */
  private static final List<Double> DISTANCES = List.of(0.49, 0.31, 0.19);

  private final Model model;
  private final Forcing forcing;
  private final List<Expr> frequencies;

  BriefForcing(Model model, Variable variable, boolean waves) {
    this.model = model;
    forcing = new Forcing(model, variable, waves);
    frequencies =
        waves && variable.rate().contains(Op.TIME)
            ? Breakpoints.frequencies(model, variable.rate()).stream()
                .filter(pace -> !pace.contains(Op.STATE) && !pace.contains(Op.STORED))
                .toList()
            : List.of();
  }

  /** Empty if there is no forcing. The message is made from the time of the first such pulse. */
  Optional<Caveat> caveat(Warning.Kind kind, Expr span, UnaryOperator<String> message) {
    return forcing.caveat(kind, span, point -> firstBrief(point, point.value(span)), message);
  }

  private double firstBrief(Evaluator point, double span) {
    double end = point.value(model.timing().end());
    for (double when : new double[] {span, end / 2, end}) {
      if (frequencies.stream()
          .anyMatch(
              pace -> Forcing.at(point, when).value(pace) * span > 2 * (1 - Forcing.ROUNDING))) {
        return when;
      }
    }
    List<Double> times = forcing.breakpoints(point, span);
    for (int i = 1; i < times.size(); i++) {
      double time = times.get(i);
      for (double middle :
          new double[] {(Forcing.justAfter(times.get(i - 1), span) + time) / 2, time}) {
        if (middle < end
            && DISTANCES.stream().anyMatch(share -> isBrief(point, middle, share * span))) {
          return middle;
        }
      }
    }
    return Double.NaN;
  }

  private boolean isBrief(Evaluator point, double time, double distance) {
    double here = forcing.rate(point, time);
    DoubleUnaryOperator prominence =
        reach -> {
          double before = forcing.rate(point, time - reach);
          double after = forcing.rate(point, time + reach);
          return Math.max(here - Math.max(before, after), Math.min(before, after) - here);
        };
    double near = prominence.applyAsDouble(distance);
    double far = prominence.applyAsDouble(2 * distance);
    // Beside a jump or a kink the wider view may find no peak at all.
    return near > 1e-6 * Math.abs(here)
        && far < PULSE * near
        && (far > near / 2 || near > 0.1 * Math.abs(here));
  }
}
