package org.manyfold.solver;

import org.manyfold.lower.Bindings;
import org.manyfold.lower.ElementEmitter;
import org.manyfold.model.Variable;
import org.manyfold.simd.Routine;
import org.manyfold.simd.Value;

/** Work around a fixed step that is no part of its scheme. {@link StepHooks} lists them. */
interface StepHook {
  /** At an element of a state, while the first stage evaluates its rate. */
  default void beforeStep(ElementEmitter at, Variable variable) {}

  /** Once a stage of a scheme with several has its slope. */
  default void atSlope(ElementEmitter at, Variable variable, Value slope, boolean first) {}

  /** The value that an element takes at an inner stage, from the one that the scheme proposes. */
  default Value atStage(ElementEmitter at, Variable variable, Value before, Value proposed) {
    return proposed;
  }

  /** The same at the end of the step. */
  default Value atEnd(ElementEmitter at, Variable variable, Value before, Value proposed) {
    return proposed;
  }

  /** Adds loops that follow the whole step, its implicit diffusion included. */
  default void addAfterStep(Routine step, StateVector reached, Bindings atEnd) {}
}
