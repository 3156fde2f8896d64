package org.manyfold.kernel;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.manyfold.lanes.Buffer;
import org.manyfold.lanes.Group;
import org.manyfold.lanes.Kernel;
import org.manyfold.lanes.Routine;
import org.manyfold.lanes.Value;
import org.manyfold.lower.Build;
import org.manyfold.lower.Inputs;
import org.manyfold.lower.Site;
import org.manyfold.lower.Stage;
import org.manyfold.model.Clock;
import org.manyfold.model.Model;
import org.manyfold.model.StepFormula;
import org.manyfold.model.Variable;

/** An embedded pair with error control in each lane, and interpolation to the samples. */
final class AdaptiveStepper implements Stepper {

  private static final int ATTEMPTS_PER_BEAT = 256;

  private final StepFormula.EmbeddedPair formula;
  private final int last;
  private final Build build;
  private final Model model;
  private final Equations equations;
  private final Noises noises;
  private final Tracer tracer;

  /** The start of the step of the clock over which coloured noise is interpolated. */
  private final Buffer legStart;

  private final StepControl control;
  private final States before;
  private final States after;
  private final States sampled;
  private final List<States> slopes = new ArrayList<>();
  private final Routine attempt;
  private final Routine interpolate;

  AdaptiveStepper(StepFormula.EmbeddedPair formula, StepInputs parts) {
    this.formula = formula;
    last = formula.stages() - 1;
    tracer = parts.tracer();
    build = parts.build();
    equations = parts.equations();
    noises = parts.noises();
    legStart = parts.time();
    model = build.model();
    control = new StepControl(build);
    before = new States(build, "%s before the step");
    after = new States(build, "%s");
    sampled = new States(build, "%s at the sample");
    for (int stage = 0; stage <= last; stage++) {
      slopes.add(
          new States(
              build, stage == last ? "latest slope of %s" : "slope " + (stage + 1) + " of %s"));
    }
    attempt = build.program().newRoutine("attemptStep");
    interpolate = build.program().newRoutine("interpolate");
    once(attempt, control::choose);
    parts.renormalisation().addTo(attempt, List.of(after, slopes.get(last)), control.moved);
    addStages();
    new ErrorNorm(build, control, before, after)
        .addTo(attempt, inputs(after, 1), slot -> combination(slot, formula.error()));
    control.addLookout(attempt, after.at(site -> site.load(control.end)));
    tracer.watchStates(attempt, inputs(before, 0));
    Slot.each(new Stage(build, interpolate, Inputs.NONE), this::interpolate);
  }

  private void once(Routine routine, Consumer<Site> body) {
    Stage stage = new Stage(build, routine, Inputs.NONE);
    stage.once(body);
    stage.flush();
  }

  /** At a share of the step that each lane attempts. */
  private Inputs inputs(States states, double node) {
    Function<Site, Value> time =
        site -> site.load(control.size).fma(node, site.load(control.start));
    return noises.addTo(
        states.at(time),
        site ->
            time.apply(site).minus(site.load(legStart)).over(site.value(model.timing().step())));
  }

  private void storeRates(Stage stage) {
    for (Variable variable : model.variables()) {
      tracer.watch(stage, variable, equations.rate(variable), false);
      stage.each(
          variable.domain(),
          site -> site.store(slopes.get(last).of(variable), site.value(equations.rate(variable))));
    }
  }

  private Value combination(Slot slot, List<Double> weights) {
    Value sum = null;
    for (int stage = 0; stage < weights.size(); stage++) {
      if (weights.get(stage) != 0) {
        Value slope = slot.get(slopes.get(stage));
        sum = sum == null ? slope.times(weights.get(stage)) : slope.fma(weights.get(stage), sum);
      }
    }
    return sum == null ? slot.pass().constant(0) : sum;
  }

  private void prepareStage(Slot slot, int stage) {
    slot.set(
        after,
        combination(slot, formula.matrix().get(stage))
            .fma(slot.get(control.size), slot.get(before)));
  }

  /**
   * Every stage takes the slope at {@link #after} into the last of the slopes. So the stages share
   * their code, and the last one leaves the result of the step in place.
   */
  private void addStages() {
    Stage stage = new Stage(build, attempt, Inputs.NONE);
    Slot.each(
        stage,
        slot -> {
          Value moved = slot.get(control.moved);
          slot.set(before, moved.ifZero(slot.get(before), slot.get(after)));
          slot.set(
              slopes.get(0), moved.ifZero(slot.get(slopes.get(0)), slot.get(slopes.get(last))));
          prepareStage(slot, 1);
        });
    for (int number = 1; number <= last; number++) {
      int current = number;
      stage = stage.next(inputs(after, formula.nodes().get(current)));
      storeRates(stage);
      Slot.each(
          stage,
          slot -> {
            if (current < last) {
              slot.set(slopes.get(current), slot.get(slopes.get(last)));
              prepareStage(slot, current + 1);
            }
          });
    }
  }

  private void interpolate(Slot slot) {
    Value size = slot.get(control.size);
    Value theta = slot.get(control.target).minus(slot.get(control.start)).over(size);
    Value rest = size.constant(1).minus(theta);
    Value start = slot.get(before);
    Value rise = slot.get(after).minus(start);
    Value early = slot.get(slopes.get(0)).times(size).minus(rise);
    Value late = rise.minus(slot.get(slopes.get(last)).times(size)).minus(early);
    Value quartic = combination(slot, formula.quartic()).times(size);
    slot.set(sampled, quartic.fma(rest, late).fma(theta, early).fma(rest, rise).fma(theta, start));
  }

  @Override
  public States sampled() {
    return sampled;
  }

  @Override
  public void addStart(Routine routine) {
    Stage stage =
        new Stage(build, routine, noises.addTo(sampled.at(site -> site.constant(0)), null));
    storeRates(stage);
    Slot.each(stage, slot -> slot.set(after, slot.get(sampled)));
    once(routine, control::begin);
    control.addLookout(routine, after.at(site -> site.constant(0)));
  }

  @Override
  public void advance(Kernel kernel, Group group, long fromSample, long toSample, Pulse pulse) {
    Clock clock = build.clock();
    long end = toSample * clock.stepsPerSample();
    if (noises.anyColoured()) {
      for (long leg = fromSample * clock.stepsPerSample(); leg < end; leg++) {
        noises.advance(kernel, group, leg);
        group.shared[legStart.element(0)] = clock.timeOfStep(leg);
        control.aim(group, clock.timeOfStep(leg + 1), clock.timeOfStep(leg + 1));
        catchUp(kernel, group, (int) leg & 1, pulse);
        pulse.beat((double) group.live() / clock.steps());
      }
    } else {
      control.aim(group, clock.timeOfStep(end), clock.timeOfStep(clock.steps()));
      catchUp(kernel, group, 0, pulse);
      pulse.beat((double) group.live() * (toSample - fromSample) / clock.samples());
    }
    kernel.run(interpolate, group, 0);
  }

  private void catchUp(Kernel kernel, Group group, int parity, Pulse pulse) {
    for (int attempts = 1; control.isBehind(group); attempts++) {
      kernel.run(attempt, group, parity);
      if (attempts % ATTEMPTS_PER_BEAT == 0) {
        pulse.beat(0);
      }
    }
  }

  @Override
  public double work() {
    return attempt.work() + noises.work();
  }

  @Override
  public @Nullable Failure failure(Group group, int lane) {
    return control.failure(group, lane);
  }
}
