package org.manyfold.kernel;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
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
import org.manyfold.model.Variable;

/** Dormand-Prince with error control in each lane, and interpolation to the samples. */
final class AdaptiveStepper implements Stepper {
  private static final int LAST = DormandPrince.STAGES - 1;
  private static final int ATTEMPTS_PER_BEAT = 256;

  private final Build build;
  private final Model model;
  private final Equations equations;
  private final Noises noises;

  /** The start of the step of the clock over which coloured noise is interpolated. */
  private final Buffer legStart;

  private final StepControl control;
  private final States before;
  private final States after;
  private final States sampled;
  private final List<States> slopes = new ArrayList<>();
  private final Routine attempt;
  private final Routine interpolate;

  AdaptiveStepper(
      Build build, Equations equations, Noises noises, Renormalisation tangent, Buffer time) {
    this.build = build;
    this.equations = equations;
    this.noises = noises;
    legStart = time;
    model = build.model();
    control = new StepControl(build);
    before = new States(build, 1);
    after = new States(build, 1);
    sampled = new States(build, 1);
    for (int stage = 0; stage <= LAST; stage++) {
      slopes.add(new States(build, 1));
    }
    attempt = build.program().newRoutine();
    interpolate = build.program().newRoutine();
    once(attempt, control::choose);
    tangent.addTo(attempt, List.of(after, slopes.get(LAST)), control.moved);
    addStages();
    addErrorEstimate();
    each(new Stage(build, interpolate, Inputs.NONE), this::interpolate);
  }

  private void once(Routine routine, Consumer<Site> body) {
    Stage stage = new Stage(build, routine, Inputs.NONE);
    stage.once(body);
    stage.flush();
  }

  private void each(Stage stage, BiConsumer<Site, Variable> body) {
    model
        .variables()
        .forEach(variable -> stage.each(variable.domain(), site -> body.accept(site, variable)));
    stage.flush();
  }

  private Value combination(Site site, Variable variable, List<Double> weights) {
    Value sum = null;
    for (int stage = 0; stage < weights.size(); stage++) {
      if (weights.get(stage) != 0) {
        Value slope = site.pass().latest(site.address(slopes.get(stage).of(variable)));
        sum = sum == null ? slope.times(weights.get(stage)) : slope.fma(weights.get(stage), sum);
      }
    }
    return requireNonNull(sum);
  }

  private void storeState(Site site, Variable variable, int stage, States into) {
    Value start = site.pass().latest(site.address(before.of(variable)));
    site.store(
        into.of(variable),
        combination(site, variable, DormandPrince.MATRIX.get(stage))
            .fma(site.load(control.size), start));
  }

  /** Each pass takes a slope, and with it prepares the state at which the next one is taken. */
  private void addStages() {
    List<States> scratch = List.of(new States(build, 1), new States(build, 1));
    IntFunction<States> stateOf = stage -> stage == LAST ? after : scratch.get(stage % 2);
    each(
        new Stage(build, attempt, Inputs.NONE),
        (site, variable) -> {
          Value moved = site.load(control.moved);
          site.store(
              before.of(variable),
              moved.ifZero(site.load(before.of(variable)), site.load(after.of(variable))));
          site.store(
              slopes.get(0).of(variable),
              moved.ifZero(
                  site.load(slopes.get(0).of(variable)), site.load(slopes.get(LAST).of(variable))));
          storeState(site, variable, 1, stateOf.apply(1));
        });
    for (int number = 1; number <= LAST; number++) {
      int stage = number;
      Function<Site, Value> time =
          site ->
              site.load(control.size).fma(DormandPrince.NODES.get(stage), site.load(control.start));
      Function<Site, Value> fraction =
          site ->
              time.apply(site).minus(site.load(legStart)).over(site.value(model.timing().step()));
      each(
          new Stage(build, attempt, noises.addTo(stateOf.apply(stage).at(time), fraction)),
          (site, variable) -> {
            site.store(slopes.get(stage).of(variable), site.value(equations.rate(variable)));
            if (stage < LAST) {
              storeState(site, variable, stage + 1, stateOf.apply(stage + 1));
            }
          });
    }
  }

  private void addErrorEstimate() {
    Buffer squares = build.layout().reals();
    once(attempt, site -> site.store(squares, site.constant(0)));
    each(
        new Stage(build, attempt, Inputs.NONE),
        (site, variable) -> {
          // An absolute error of a logarithm is a relative error of the state.
          double relative = variable.role() == Variable.Role.LOGARITHM ? 1e-3 : 1;
          Value scale = site.load(after.of(variable)).abs().fma(relative, site.constant(1));
          Value error = combination(site, variable, DormandPrince.ERROR).over(scale);
          site.store(squares, error.fma(error, site.pass().latest(squares.at())));
        });
    double count =
        model.variables().stream().mapToDouble(variable -> build.elements(variable.domain())).sum();
    once(
        attempt,
        site -> {
          Value unit = site.load(control.size).over(site.value(model.tolerance()));
          control.judge(site, site.load(squares).times(unit).times(unit).times(1 / count));
        });
  }

  private void interpolate(Site site, Variable variable) {
    Value size = site.load(control.size);
    Value theta = site.load(control.target).minus(site.load(control.start)).over(size);
    Value rest = site.constant(1).minus(theta);
    Value start = site.load(before.of(variable));
    Value rise = site.load(after.of(variable)).minus(start);
    Value early = site.load(slopes.get(0).of(variable)).times(size).minus(rise);
    Value late = rise.minus(site.load(slopes.get(LAST).of(variable)).times(size)).minus(early);
    Value quartic = combination(site, variable, DormandPrince.DENSE).times(size);
    site.store(
        sampled.of(variable),
        quartic.fma(rest, late).fma(theta, early).fma(rest, rise).fma(theta, start));
  }

  @Override
  public States sampled() {
    return sampled;
  }

  @Override
  public void addStart(Routine routine) {
    each(
        new Stage(build, routine, noises.addTo(sampled.at(site -> site.constant(0)), null)),
        (site, variable) -> {
          site.store(after.of(variable), site.load(sampled.of(variable)));
          site.store(slopes.get(LAST).of(variable), site.value(equations.rate(variable)));
        });
    once(routine, control::begin);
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
