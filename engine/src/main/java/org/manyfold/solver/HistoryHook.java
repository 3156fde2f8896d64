package org.manyfold.solver;

import org.manyfold.delay.History;
import org.manyfold.delay.PieceHistory;
import org.manyfold.lower.CodegenContext;
import org.manyfold.lower.ElementEmitter;
import org.manyfold.lower.Field;
import org.manyfold.model.Variable;
import org.manyfold.simd.Value;

/**
 * Hands the interpolant of a fixed step to the history: a line, or the cubic with its first and
 * last slope.
 */
record HistoryHook(CodegenContext context, PieceHistory history) implements StepHook {
  private boolean keepsCubic(Variable variable) {
    return History.coefficients(context.model()) > 2 && history.remembered().contains(variable);
  }

  @Override
  public void atSlope(ElementEmitter at, Variable variable, Value slope, boolean first) {
    if (keepsCubic(variable)) {
      at.store(
          history.field(variable, first ? 2 : 3),
          slope.times(at.value(context.model().timing().step())));
    }
  }

  @Override
  public Value atEnd(ElementEmitter at, Variable variable, Value before, Value proposed) {
    Value rise = proposed.minus(before);
    if (history.remembered().contains(variable)) {
      at.store(history.field(variable, 0), before);
      at.store(history.field(variable, 1), rise);
    }
    if (keepsCubic(variable)) {
      Field early = history.field(variable, 2);
      Field late = history.field(variable, 3);
      Value first = at.load(early).minus(rise);
      Value second = rise.minus(at.nest().latest(at.address(late))).minus(first);
      // A cubic could leave the bounds.
      at.store(early, variable.bound() == null ? first : at.constant(0));
      at.store(late, variable.bound() == null ? second : at.constant(0));
    }
    return proposed;
  }
}
