package org.manyfold.solver;

import org.manyfold.lower.CodegenContext;
import org.manyfold.model.StepFormula;
import org.manyfold.noise.RandomInputs;
import org.manyfold.simd.Buffer;

/**
 * What every stepper is made from.
 *
 * @param time of the grid, the same in all lanes
 */
record StepperFactory(
    CodegenContext context,
    RightHandSides equations,
    RandomInputs noises,
    TangentRenormalisation renormalisation,
    Buffer time,
    Tracer tracer)
    implements StepFormula.Visitor<Stepper> {
  @Override
  public Stepper visit(StepFormula.RungeKutta formula) {
    return context.model().events().isEmpty()
        ? new FixedStepper(formula, this)
        : EventStepper.of(formula, this);
  }

  @Override
  public Stepper visit(StepFormula.EmbeddedPair formula) {
    return context.model().events().isEmpty()
        ? new AdaptiveStepper(formula, this)
        : EventStepper.of(formula, this);
  }
}
