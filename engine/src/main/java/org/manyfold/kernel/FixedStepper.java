package org.manyfold.kernel;

import org.manyfold.lanes.Buffer;
import org.manyfold.lanes.Group;
import org.manyfold.lanes.Kernel;
import org.manyfold.lanes.Routine;
import org.manyfold.lower.Build;
import org.manyfold.model.Clock;
import org.manyfold.model.StepFormula;

/** Steps all lanes by the clock, with a Runge-Kutta scheme or a map. */
final class FixedStepper implements Stepper {
  private static final double WORK_PER_BEAT = 2e7;

  private final Build build;
  private final Noises noises;
  private final Buffer time;
  private final StepCode code;
  private final long stepsPerBeat;

  FixedStepper(StepFormula.RungeKutta formula, StepInputs parts) {
    build = parts.build();
    noises = parts.noises();
    time = parts.time();
    code = new StepCode(formula, parts);
    stepsPerBeat = (long) Math.ceil(WORK_PER_BEAT / (work() * build.layout().lanes()));
  }

  @Override
  public States sampled() {
    return code.states;
  }

  @Override
  public void addStart(Routine routine) {}

  @Override
  public void advance(Kernel kernel, Group group, long fromSample, long toSample, Pulse pulse) {
    Clock clock = build.clock();
    int timeSlot = time.element(0);

    int substeps = build.model().noiseRule().substeps();
    long end = toSample * clock.stepsPerSample();
    long number = fromSample * clock.stepsPerSample();
    while (number < end) {
      long count = Math.min(stepsPerBeat, end - number);
      for (int i = 0; i < count; i++, number++) {
        group.shared[timeSlot] = clock.timeOfStep(number);
        noises.advance(kernel, group, number);
        kernel.run(code.step, group, (int) number & 1);
        if (substeps > 1) {
          finishSubsteps(kernel, group, (int) number & 1, substeps);
        }
      }
      pulse.beat((double) count * group.live() / clock.steps());
    }
  }

  private void finishSubsteps(Kernel kernel, Group group, int parity, int substeps) {
    for (int part = 1; part < substeps; part++) {
      group.shared[code.part.element(0)] = part;
      kernel.run(code.step, group, parity);
    }
    group.shared[code.part.element(0)] = 0;
  }

  @Override
  public double work() {
    return code.step.work() * build.model().noiseRule().substeps() + noises.work();
  }
}
