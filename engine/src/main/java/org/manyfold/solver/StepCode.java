package org.manyfold.solver;

import java.util.function.BiFunction;
import org.manyfold.noise.NoiseInputs;
import org.manyfold.simd.Kernel;
import org.manyfold.simd.LaneGroup;

/** The generated code of one fixed step. */
interface StepCode {
  /** Makes it for the steps of a context, with some noise. */
  interface Maker extends BiFunction<StepperFactory, NoiseInputs, StepCode> {}

  StateVector states();

  /** Takes the step, or each of its substeps in turn. */
  void run(Kernel kernel, LaneGroup group, int parity);

  double work();
}
