package org.manyfold.solver;

import org.manyfold.lower.CodegenContext;
import org.manyfold.model.StepFormula;
import org.manyfold.noise.RandomInputs;
import org.manyfold.simd.Buffer;
import org.manyfold.simd.Kernel;
import org.manyfold.simd.LaneGroup;
import org.manyfold.simd.Routine;

/** Steps all lanes along the time grid, with a Runge-Kutta scheme or a map. */
final class FixedStepper extends GridStepper {

  private final CodegenContext context;
  private final RandomInputs noises;
  private final Buffer time;
  private final RungeKuttaStep code;

  FixedStepper(StepFormula.RungeKutta formula, StepperFactory factory) {
    super(factory.context());
    context = factory.context();
    noises = factory.noises();
    time = factory.time();
    code = new RungeKuttaStep(formula, factory, noises);
  }

  @Override
  public StateVector sampled() {
    return code.states;
  }

  @Override
  public void addStart(Routine routine) {}

  @Override
  void take(Kernel kernel, LaneGroup group, long number, ProgressListener progress) {
    group.shared[time.element(0)] = context.timeGrid().timeOfStep(number);
    noises.advance(kernel, group, number);
    kernel.run(code.step, group, (int) number & 1);
    int substeps = context.model().noiseRule().substeps();
    if (substeps > 1) {
      finishSubsteps(kernel, group, (int) number & 1, substeps);
    }
  }

  private void finishSubsteps(Kernel kernel, LaneGroup group, int parity, int substeps) {
    for (int part = 1; part < substeps; part++) {
      group.shared[code.part.element(0)] = part;
      kernel.run(code.step, group, parity);
    }
    group.shared[code.part.element(0)] = 0;
  }

  @Override
  public double work() {
    return code.step.work() * context.model().noiseRule().substeps() + noises.work();
  }
}
