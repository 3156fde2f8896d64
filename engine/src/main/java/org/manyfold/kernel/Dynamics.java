package org.manyfold.kernel;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.manyfold.lanes.Buffer;
import org.manyfold.lanes.Group;
import org.manyfold.lanes.Kernel;
import org.manyfold.lanes.Routine;
import org.manyfold.lower.Build;
import org.manyfold.lower.Inputs;
import org.manyfold.random.StreamFamily;

/** A model in lanes: what the stepping loop and the observers see of it. */
public final class Dynamics {
  private final Build build;
  private final Noises noises;
  private final Stepper stepper;
  private final Buffer time;
  private final Routine start;
  private final Inputs sampled;
  private final List<Draws> draws;
  private final @Nullable Diagnosis diagnosis;

  /**
   * Adds the model's routines to a program.
   *
   * @param coarse whether to follow the Brownian paths of the same model with half the step
   * @param traced whether to look, slowly, for the cause of numbers that are not finite
   */
  public Dynamics(Build build, boolean coarse, boolean traced) {
    this.build = build;
    time = build.layout().shared();
    build.layout().label(time, "t");
    noises = new Noises(build, coarse);
    draws = noises.streams();
    diagnosis = traced ? new Diagnosis(build) : null;
    Tracer tracer = diagnosis == null ? Tracer.NONE : diagnosis;
    Equations equations = new Equations(build.model());
    Renormalisation tangent = new Renormalisation(build);
    stepper =
        build
            .model()
            .scheme()
            .formula()
            .accept(new StepInputs(build, equations, noises, tangent, time, tracer));
    sampled = tangent.addTo(noises.addTo(stepper.sampled().at(site -> site.load(time)), null));
    start = build.program().newRoutine("start");
    noises.addStart(start);
    equations.addStart(build, start, sampled, stepper.sampled(), tracer);
    stepper.addStart(start);
  }

  /** What expressions mean at a sample. */
  public Inputs sampled() {
    return sampled;
  }

  /** The names of the streams that {@link #seed} needs, in order. */
  public List<String> sources() {
    return draws.stream().map(source -> source.source().name()).toList();
  }

  public void seed(Group group, int lane, List<StreamFamily> streams, long realization) {
    for (int i = 0; i < draws.size(); i++) {
      draws.get(i).generator().seed(group, lane, streams.get(i), realization);
    }
  }

  /** Sets the initial values, in a group that is seeded and otherwise zero. */
  public void start(Kernel kernel, Group group) {
    group.shared[time.element(0)] = 0;
    kernel.run(start, group, 0);
  }

  public void advance(Kernel kernel, Group group, long fromSample, long toSample, Pulse pulse) {
    stepper.advance(kernel, group, fromSample, toSample, pulse);
    group.shared[time.element(0)] = build.clock().timeOfSample(toSample);
  }

  public @Nullable Failure failure(Group group, int lane) {
    return stepper.failure(group, lane);
  }

  /** Why a lane of a traced model has gone wrong, if that is known. */
  public Optional<String> reason(Group group, int lane) {
    return requireNonNull(diagnosis).reason(group, lane, failure(group, lane));
  }

  /** Instructions per realization that runs to the end. */
  public double work() {
    return start.work() + stepper.work() * build.clock().steps();
  }
}
