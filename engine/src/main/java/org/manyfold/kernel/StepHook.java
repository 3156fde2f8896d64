package org.manyfold.kernel;

import org.manyfold.lanes.Routine;
import org.manyfold.lanes.Value;
import org.manyfold.lower.Inputs;
import org.manyfold.lower.Site;
import org.manyfold.model.Variable;

/** Work around a fixed step that is no part of its scheme. {@link StepHooks} lists them. */
interface StepHook {
  /** At an element of a state, while the first stage evaluates its rate. */
  default void beforeStep(Site site, Variable variable) {}

  /** The value that an element takes at an inner stage, from the one that the scheme proposes. */
  default Value atStage(Site site, Variable variable, Value before, Value proposed) {
    return proposed;
  }

  /** The same at the end of the step. */
  default Value atEnd(Site site, Variable variable, Value before, Value proposed) {
    return proposed;
  }

  /** Adds loops that follow the whole step, its implicit diffusion included. */
  default void addAfterStep(Routine step, States reached, Inputs atEnd) {}
}
