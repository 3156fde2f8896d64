package org.manyfold.caveat;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.manyfold.expr.Evaluator;
import org.manyfold.model.Model;
import org.manyfold.model.StepFormula;
import org.manyfold.model.Variable;
import org.manyfold.study.Caveat;
import org.manyfold.study.Warning;

/**
 * Finds a jump in time that a fixed step shifts, and that half the step shifts alike, so that the
 * step check sees nothing. That takes a scheme with no stage at the end of its step, like Euler's.
 */
final class ShiftedSwitch {
  /** Of the shorter of the stretches before and after the jump. */
  private static final double TOLERATED = 0.005;

  /** A jump is this many times the change over as short a time beside it. */
  private static final double SUDDEN = 1000;

  private final Model model;
  private final StepFormula.RungeKutta formula;
  private final Forcing forcing;

  ShiftedSwitch(Model model, StepFormula.RungeKutta formula, Variable variable) {
    this.model = model;
    this.formula = formula;
    forcing = new Forcing(model, variable, true);
  }

  Optional<Caveat> caveat(UnaryOperator<String> message) {
    return forcing.caveat(Warning.Kind.STEP, model.timing().step(), this::first, message);
  }

  private double first(Evaluator point) {
    double step = point.value(model.timing().step());
    List<Double> times = new ArrayList<>(List.of(0.0));
    List<Double> breakpoints = forcing.breakpoints(point, step);
    breakpoints.subList(1, breakpoints.size() - 1).stream()
        .filter(time -> jumps(point, time, step))
        .forEach(times::add);
    times.add(point.value(model.timing().end()));
    for (int i = 1; i < times.size() - 1; i++) {
      double time = times.get(i);
      double lag = lag(point, time, step);
      double stretch = Math.min(time - times.get(i - 1), times.get(i + 1) - time);
      if (Math.abs(lag) > TOLERATED * Math.max(stretch, step)
          && Math.abs(lag - lag(point, time, step / 2)) < Math.abs(lag) / 4) {
        return time;
      }
    }
    return Double.NaN;
  }

  private boolean jumps(Evaluator point, double time, double step) {
    double hair = Forcing.justAfter(time, step) - time;
    double after = forcing.rate(point, time + hair);
    double before = forcing.rate(point, time - hair);
    double beside =
        Math.abs(forcing.rate(point, time + 3 * hair) - after)
            + Math.abs(forcing.rate(point, time - 3 * hair) - before);
    return Math.abs(after - before) > SUDDEN * (beside + Math.ulp(after));
  }

  /** How much later than at its time the stages of a step make the jump act. */
  private double lag(Evaluator point, double time, double step) {
    double hair = Forcing.justAfter(time, step) - time;
    double before = forcing.rate(point, time - hair);
    double after = forcing.rate(point, time + hair);
    double first = Math.floor((time - hair) / step);
    double acting = first * step;
    // Two steps, as a jump may lie on the border between them.
    for (double number = first; number <= first + 1; number++) {
      for (int stage = 0; stage < formula.stages(); stage++) {
        double node = (number + formula.nodes().get(stage)) * step;
        double rate = forcing.rate(point, Math.max(time - hair, Math.min(time + hair, node)));
        acting +=
            Math.abs(rate - before) < Math.abs(rate - after)
                ? formula.weights().get(stage) * step
                : 0;
      }
    }
    return acting - time;
  }
}
