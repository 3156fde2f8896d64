package org.manyfold.kernel;

import org.manyfold.expr.Expr;
import org.manyfold.lanes.Routine;
import org.manyfold.lower.Inputs;
import org.manyfold.lower.Stage;
import org.manyfold.model.Variable;

/** Notes in each lane which operation first made a number that is not finite. */
interface Tracer extends StepHook {
  /** For the usual run, which is not slowed down by looking. */
  Tracer NONE = new Tracer() {};

  /** Adds a look at the rate or the initial value of a state, as the kernel evaluates it. */
  default void watch(Stage stage, Variable variable, Expr evaluated, boolean initial) {}

  /** Adds a look at the states themselves, once a step is taken or attempted. */
  default void watchStates(Routine routine, Inputs inputs) {}

  @Override
  default void addAfterStep(Routine step, States reached, Inputs atEnd) {
    watchStates(step, atEnd);
  }
}
