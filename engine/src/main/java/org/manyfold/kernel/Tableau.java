package org.manyfold.kernel;

import java.util.List;
import org.manyfold.model.Scheme;

/**
 * An explicit Runge-Kutta scheme in which each stage needs only the one before it.
 *
 * <p>With white noise frozen over the step, one stage converges to the Itô solution, and the others
 * to the Stratonovich solution.
 *
 * @param nodes where in the step each stage looks, along the slope of the stage before
 * @param weights of each stage's slope in the step
 */
record Tableau(List<Double> nodes, List<Double> weights) {
  static Tableau of(Scheme scheme) {
    return switch (scheme) {
      case HEUN -> new Tableau(List.of(0.0, 1.0), List.of(0.5, 0.5));
      case RK4 ->
          new Tableau(List.of(0.0, 0.5, 0.5, 1.0), List.of(1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6));
      default -> new Tableau(List.of(0.0), List.of(1.0));
    };
  }

  int stages() {
    return nodes.size();
  }
}
