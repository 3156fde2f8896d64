package org.manyfold.solver;

import org.manyfold.expr.Expr;
import org.manyfold.lower.Bindings;
import org.manyfold.lower.LoopBuilder;
import org.manyfold.model.Variable;
import org.manyfold.simd.Routine;

/** Notes in each lane which operation first made a number that is not finite. */
interface Tracer extends StepHook {
  /** For the usual run, which is not slowed down by looking. */
  Tracer NONE = new Tracer() {};

  /** Adds a look at the rate or the initial value of a state, as the kernel evaluates it. */
  default void traceRate(LoopBuilder builder, Variable variable, Expr evaluated, boolean initial) {}

  /** Adds a look at the states themselves, once a step is taken or attempted. */
  default void traceStates(Routine routine, Bindings bindings) {}

  @Override
  default void addAfterStep(Routine step, StateVector reached, Bindings atEnd) {
    traceStates(step, atEnd);
  }
}
