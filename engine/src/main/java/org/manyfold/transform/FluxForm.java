package org.manyfold.transform;

import org.manyfold.model.Fluxes;
import org.manyfold.model.Model;
import org.manyfold.model.Space;

/** Marks the transport terms whose flux has to vanish at a no-flux boundary. */
final class FluxForm {
  private FluxForm() {}

  static Model apply(Model model) {
    return !model.isMap() && model.space().has(Space.Boundary.NO_FLUX)
        ? model.mapVariables(variable -> Fluxes.markTransport(variable, model.space()))
        : model;
  }
}
