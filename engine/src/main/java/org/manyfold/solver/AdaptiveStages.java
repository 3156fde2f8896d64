package org.manyfold.solver;

import java.util.List;
import java.util.Optional;
import org.manyfold.simd.LaneGroup;
import org.manyfold.simd.Routine;
import org.manyfold.simd.Value;

/** What a family of adaptive schemes does within one attempt of an {@link AdaptiveStepper}. */
interface AdaptiveStages {
  /**
   * Adds all from the end of the last step, in the lanes that have moved on, to the verdict on this
   * one.
   */
  void addTo(Routine attempt);

  /** The terms of its interpolant beyond the straight line. */
  List<Value> curvature(StateComponent component, Value rise);

  /** The rates at the end of a step, if the next one starts from them. */
  default Optional<StateVector> carriedSlope() {
    return Optional.empty();
  }

  /** See {@link LatestStep}. */
  default double stiffness(LaneGroup group, int lane) {
    return 0;
  }
}
