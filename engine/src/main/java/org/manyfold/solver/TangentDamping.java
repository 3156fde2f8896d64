package org.manyfold.solver;

import org.manyfold.lower.Bindings;
import org.manyfold.lower.CodegenContext;
import org.manyfold.model.Model;
import org.manyfold.model.Revision;
import org.manyfold.simd.Routine;

/**
 * Removes the shortest waves of a perturbation, which Crank-Nicolson would leave to outlive all
 * others.
 */
record TangentDamping(CodegenContext context) implements StepHook {
  @Override
  public void addAfterStep(Routine step, StateVector reached, Bindings atEnd) {
    Model model = context.model();
    if (model.hasImplicitDiffusion()
        && model.hasTangent()
        && model.has(Revision.IMPLICIT_FILTERS)) {
      new ImplicitFilters(context, 1.0 / model.noiseRule().substeps()).addDamping(step, reached);
    }
  }
}
