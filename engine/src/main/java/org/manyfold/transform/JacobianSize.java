package org.manyfold.transform;

import java.util.List;
import org.manyfold.input.Numbers;
import org.manyfold.linear.Elimination;
import org.manyfold.model.Model;

/**
 * Refuses a stiff scheme for a model whose linear systems are too large. This pass changes nothing.
 */
final class JacobianSize {
  private JacobianSize() {}

  static Model require(Model model, PassContext context) {
    if (model.scheme().isStiff()) {
      context
          .requirements()
          .add(
              context.schemeLocation(),
              List.of(),
              point ->
                  Elimination.of(model, point).isPresent()
                      ? null
                      : model.scheme().name()
                          + " solves linear systems in all states, and here so many are coupled"
                          + " that this passes the limit of "
                          + Numbers.count(Elimination.MOST_ENTRIES)
                          + " entries, or takes seconds for each step. Use fewer cells or elements,"
                          + " or an explicit scheme; in space, diffusion: crank-nicolson takes the"
                          + " stiffness of diffusion.");
    }
    return model;
  }
}
