package org.manyfold.transform;

import org.manyfold.expr.Algebra;
import org.manyfold.expr.Expr;
import org.manyfold.model.Event;
import org.manyfold.model.Model;
import org.manyfold.model.Variable;

/** Stops the equation of a state while an event holds it. */
final class Holds {
  private Holds() {}

  static Model apply(Model model) {
    return model.mapRates(
        variable -> model.holds(variable) ? unlessHeld(model, variable) : variable.rate());
  }

  private static Expr unlessHeld(Model model, Variable variable) {
    if (!variable.diffusivity().is(0)) {
      throw variable
          .location()
          .error(
              "an event holds "
                  + variable.name()
                  + ", and crank-nicolson cannot keep cells fixed. Use explicit diffusion, or"
                  + " remove hold.");
    }
    return Algebra.choose(
        Event.held(variable), model.isMap() ? variable.reference() : Expr.ZERO, variable.rate());
  }
}
