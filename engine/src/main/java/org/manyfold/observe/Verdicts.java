package org.manyfold.observe;

import org.manyfold.kernel.Diagnosis;
import org.manyfold.lanes.Buffer;
import org.manyfold.lanes.Group;
import org.manyfold.lanes.Kernel;
import org.manyfold.lower.Build;
import org.manyfold.model.Clock;
import org.manyfold.model.Model;
import org.manyfold.model.Variable;
import org.manyfold.study.Schedule;

/** Decides in each lane whether its realization ends at a sample, and why. */
final class Verdicts {
  /** A pass over a whole field costs as much as a step, so fields are checked less often. */
  private static final int FIELD_STEPS_PER_CHECK = 16;

  private final Look health;
  private final boolean stopsEarly;

  /** Zero while all states are finite, and NaN otherwise. */
  private final Buffer poison;

  /** The number, from 1, of the first outcome whose stop rule holds; 0 if none does. */
  private final Buffer stopped;

  Verdicts(Looks looks, Buffer stopped, boolean stopsEarly) {
    this.stopped = stopped;
    this.stopsEarly = stopsEarly;
    Build build = looks.build();
    Model model = build.model();
    Clock clock = build.clock();
    poison = build.layout().reals();

    // Under error control a state cannot leave the finite numbers without the step collapsing.
    long stride =
        model.scheme().isAdaptive()
            ? Math.max(1, clock.samples() / 100)
            : model.space().axes().isEmpty() || model.isMap()
                ? 1
                : (FIELD_STEPS_PER_CHECK - 1) / clock.stepsPerSample() + 1;
    health = looks.onDemand(Schedule.every(0, stride, clock.samples()));
    for (Variable variable : model.variables()) {
      if (variable.role() != Variable.Role.TANGENT) {
        health
            .stage()
            .each(
                variable.domain(),
                site ->
                    site.store(
                        poison,
                        Diagnosis.checked(site, variable).fma(0, site.pass().latest(poison.at()))));
      }
    }
    health.finish();
  }

  long next(long sample) {
    return health.schedule().next(sample);
  }

  double work() {
    return health.work();
  }

  /** Whether some lane may end here; if so, {@link #isPoisoned} and {@link #stop} are current. */
  boolean take(Kernel kernel, Group group, Run[] runs, long sample, boolean last) {
    boolean ending = last || (stopsEarly && anyNonZero(group, stopped));
    if (ending || isCheckDue(sample)) {
      health.take(kernel, group, runs, sample);
      ending |= anyNonZero(group, poison);
    }
    return ending;
  }

  private static boolean anyNonZero(Group group, Buffer buffer) {
    long bits = 0;
    for (int lane = 0; lane < group.live(); lane++) {
      bits |= Double.doubleToRawLongBits(group.get(buffer, 0, lane));
    }
    return bits << 1 != 0;
  }

  boolean isCheckDue(long sample) {
    return health.schedule().next(sample) == sample;
  }

  /** The last sample before this one at which all lanes were checked; -1 if there is none. */
  long lastCheck(long sample) {
    return sample == 0 ? -1 : health.schedule().sample(health.schedule().before(sample) - 1);
  }

  boolean isPoisoned(Group group, int lane) {
    return group.get(poison, 0, lane) != 0;
  }

  /** The number of the outcome that stops a lane, or -1. */
  int stop(Group group, int lane) {
    return (int) group.get(stopped, 0, lane) - 1;
  }
}
