package org.manyfold.kernel;

import org.manyfold.lanes.Routine;
import org.manyfold.lower.Build;
import org.manyfold.lower.Inputs;
import org.manyfold.model.Model;
import org.manyfold.model.Revision;

/**
 * Removes the shortest waves of a perturbation, which Crank-Nicolson would leave to outlive all
 * others.
 */
record TangentDamping(Build build) implements StepHook {
  @Override
  public void addAfterStep(Routine step, States reached, Inputs atEnd) {
    Model model = build.model();
    if (model.hasImplicitDiffusion()
        && model.hasTangent()
        && model.has(Revision.IMPLICIT_FILTERS)) {
      new ImplicitFilters(build, 1.0 / model.noiseRule().substeps()).addDamping(step, reached);
    }
  }
}
