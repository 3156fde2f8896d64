package org.manyfold.solver;

import org.manyfold.lower.CodegenContext;
import org.manyfold.noise.RandomInputs;
import org.manyfold.simd.Buffer;
import org.manyfold.simd.Kernel;
import org.manyfold.simd.LaneGroup;
import org.manyfold.simd.Routine;

/** Steps all lanes along the time grid, with a scheme or a map. */
final class FixedStepper extends GridStepper {

  private final CodegenContext context;
  private final RandomInputs noises;
  private final Buffer time;
  private final StepCode code;

  FixedStepper(StepCode.Maker scheme, StepperFactory factory) {
    super(factory);
    context = factory.context();
    noises = factory.noises();
    time = factory.time();
    code = scheme.apply(factory, noises);
  }

  @Override
  public StateVector sampled() {
    return code.states();
  }

  @Override
  public void addStart(Routine routine) {}

  @Override
  void take(Kernel kernel, LaneGroup group, long number, ProgressListener progress) {
    group.shared[time.element(0)] = context.timeGrid().timeOfStep(number);
    noises.advance(kernel, group, number);
    code.run(kernel, group, (int) number & 1);
  }

  @Override
  public double work() {
    return code.work() + noises.work();
  }
}
