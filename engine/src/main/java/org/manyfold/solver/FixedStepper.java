package org.manyfold.solver;

import org.manyfold.lower.CodegenContext;
import org.manyfold.model.StepFormula;
import org.manyfold.model.TimeGrid;
import org.manyfold.noise.RandomInputs;
import org.manyfold.simd.Buffer;
import org.manyfold.simd.Kernel;
import org.manyfold.simd.LaneGroup;
import org.manyfold.simd.Routine;

/** Steps all lanes along the time grid, with a Runge-Kutta scheme or a map. */
final class FixedStepper implements Stepper {
  private static final double WORK_PER_REPORT = 2e7;

  private final CodegenContext context;
  private final RandomInputs noises;
  private final Buffer time;
  private final RungeKuttaStep code;
  private final long stepsPerReport;

  FixedStepper(StepFormula.RungeKutta formula, StepperFactory factory) {
    context = factory.context();
    noises = factory.noises();
    time = factory.time();
    code = new RungeKuttaStep(formula, factory);
    stepsPerReport = (long) Math.ceil(WORK_PER_REPORT / (work() * context.layout().lanes()));
  }

  @Override
  public StateVector sampled() {
    return code.states;
  }

  @Override
  public void addStart(Routine routine) {}

  @Override
  public void advance(
      Kernel kernel, LaneGroup group, long fromSample, long toSample, ProgressListener progress) {
    TimeGrid timeGrid = context.timeGrid();
    int timeSlot = time.element(0);

    int substeps = context.model().noiseRule().substeps();
    long end = toSample * timeGrid.stepsPerSample();
    long number = Math.max(group.stepsBegun(), fromSample * timeGrid.stepsPerSample());
    while (number < end) {
      long count = Math.min(stepsPerReport, end - number);
      for (int i = 0; i < count; i++, number++) {
        group.shared[timeSlot] = timeGrid.timeOfStep(number);
        noises.advance(kernel, group, number);
        kernel.run(code.step, group, (int) number & 1);
        if (substeps > 1) {
          finishSubsteps(kernel, group, (int) number & 1, substeps);
        }
      }
      progress.report((double) count * group.live() / timeGrid.steps());
      group.setStepsBegun(number);
      Pause.ifWanted(progress);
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
