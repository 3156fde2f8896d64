package org.manyfold.solver;

import org.manyfold.lower.CodegenContext;
import org.manyfold.model.TimeGrid;
import org.manyfold.simd.Kernel;
import org.manyfold.simd.LaneGroup;
import org.manyfold.simd.Routine;

/** A stepper whose lanes all meet at each time of the grid. */
abstract class GridStepper implements Stepper {
  private static final double WORK_PER_REPORT = 2e7;

  private final CodegenContext context;
  private final Routine afterStep;
  private long stepsPerReport;

  GridStepper(StepperFactory factory) {
    context = factory.context();
    afterStep = factory.afterStep();
  }

  /** Takes the step of the grid with this number. */
  abstract void take(Kernel kernel, LaneGroup group, long number, ProgressListener progress);

  @Override
  public final void advance(
      Kernel kernel, LaneGroup group, long fromSample, long toSample, ProgressListener progress) {
    TimeGrid timeGrid = context.timeGrid();
    if (stepsPerReport == 0) {
      stepsPerReport = (long) Math.ceil(WORK_PER_REPORT / (work() * context.layout().lanes()));
    }
    long end = toSample * timeGrid.stepsPerSample();
    long number = Math.max(group.stepsBegun(), fromSample * timeGrid.stepsPerSample());
    while (number < end) {
      long count = Math.min(stepsPerReport, end - number);
      for (int i = 0; i < count; i++, number++) {
        take(kernel, group, number, progress);
        if (!afterStep.isEmpty()) {
          kernel.run(afterStep, group, (int) (number + 1) & 1);
        }
      }
      progress.report((double) count * group.live() / timeGrid.steps());
      group.setStepsBegun(number);
      Pause.ifWanted(progress);
    }
  }
}
