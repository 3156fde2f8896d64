package org.manyfold.kernel;

import org.manyfold.lanes.Buffer;
import org.manyfold.lower.Build;
import org.manyfold.model.StepFormula;

/**
 * What every stepper is made from.
 *
 * @param time of the clock, the same in all lanes
 */
record StepInputs(
    Build build,
    Equations equations,
    Noises noises,
    Renormalisation renormalisation,
    Buffer time,
    Tracer tracer)
    implements StepFormula.Visitor<Stepper> {
  @Override
  public Stepper visit(StepFormula.RungeKutta formula) {
    return new FixedStepper(formula, this);
  }

  @Override
  public Stepper visit(StepFormula.EmbeddedPair formula) {
    return new AdaptiveStepper(formula, this);
  }
}
