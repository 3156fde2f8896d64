package org.manyfold.solver;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.manyfold.lower.Bindings;
import org.manyfold.lower.CodegenContext;
import org.manyfold.lower.ElementEmitter;
import org.manyfold.lower.LoopBuilder;
import org.manyfold.model.Model;
import org.manyfold.model.StepFormula;
import org.manyfold.model.TimeGrid;
import org.manyfold.model.Variable;
import org.manyfold.noise.RandomInputs;
import org.manyfold.simd.Buffer;
import org.manyfold.simd.Kernel;
import org.manyfold.simd.LaneGroup;
import org.manyfold.simd.Routine;
import org.manyfold.simd.Value;

/** An embedded pair with error control in each lane, and interpolation to the samples. */
final class AdaptiveStepper implements Stepper {

  private static final int ATTEMPTS_PER_REPORT = 256;

  private final StepFormula.EmbeddedPair formula;
  private final int last;
  private final CodegenContext context;
  private final Model model;
  private final RightHandSides equations;
  private final RandomInputs noises;
  private final Tracer tracer;

  /** The start of the step of the time grid over which coloured noise is interpolated. */
  private final Buffer legStart;

  final StepSizeController controller;
  private final StateVector before;
  final StateVector after;
  private final StateVector sampled;
  private final List<StateVector> slopes = new ArrayList<>();
  final Routine attempt;
  private final Routine interpolate;

  AdaptiveStepper(StepFormula.EmbeddedPair formula, StepperFactory factory) {
    this.formula = formula;
    last = formula.stages() - 1;
    tracer = factory.tracer();
    context = factory.context();
    equations = factory.equations();
    noises = factory.noises();
    legStart = factory.time();
    model = context.model();
    controller = new StepSizeController(context);
    before = new StateVector(context, "%s before the step");
    after = new StateVector(context, "%s");
    sampled = new StateVector(context, "%s at the sample");
    for (int stage = 0; stage <= last; stage++) {
      slopes.add(
          new StateVector(
              context, stage == last ? "latest slope of %s" : "slope " + (stage + 1) + " of %s"));
    }
    attempt = context.program().newRoutine("attemptStep");
    interpolate = context.program().newRoutine("interpolate");
    once(attempt, controller::choose);
    factory.renormalisation().addTo(attempt, List.of(after, slopes.get(last)), controller.moved);
    addStages();
    new ErrorNorm(context, controller, before, after)
        .addTo(attempt, inputs(after, 1), component -> combination(component, formula.error()));
    controller.addBreakpointSearch(attempt, after.at(at -> at.load(controller.end)));
    tracer.traceStates(attempt, inputs(before, 0));
    StateComponent.each(new LoopBuilder(context, interpolate, Bindings.NONE), this::interpolate);
  }

  private void once(Routine routine, Consumer<ElementEmitter> body) {
    LoopBuilder builder = new LoopBuilder(context, routine, Bindings.NONE);
    builder.once(body);
    builder.flush();
  }

  /** At a share of the step that each lane attempts. */
  private Bindings inputs(StateVector states, double node) {
    Function<ElementEmitter, Value> time =
        at -> at.load(controller.size).fma(node, at.load(controller.start));
    return noises.addTo(
        states.at(time),
        at -> time.apply(at).minus(at.load(legStart)).over(at.value(model.timing().step())));
  }

  private void storeRates(LoopBuilder builder) {
    for (Variable variable : model.variables()) {
      tracer.traceRate(builder, variable, equations.rate(variable), false);
      builder.each(
          variable.domain(),
          at -> at.store(slopes.get(last).of(variable), at.value(equations.rate(variable))));
    }
  }

  private Value combination(StateComponent component, List<Double> weights) {
    Value sum = null;
    for (int stage = 0; stage < weights.size(); stage++) {
      if (weights.get(stage) != 0) {
        Value slope = component.get(slopes.get(stage));
        sum = sum == null ? slope.times(weights.get(stage)) : slope.fma(weights.get(stage), sum);
      }
    }
    return sum == null ? component.nest().constant(0) : sum;
  }

  private void prepareStage(StateComponent component, int stage) {
    component.set(
        after,
        combination(component, formula.matrix().get(stage))
            .fma(component.get(controller.size), component.get(before)));
  }

  /**
   * Every stage takes the slope at {@link #after} into the last of the slopes. So the stages share
   * their code, and the last one leaves the result of the step in place.
   */
  private void addStages() {
    LoopBuilder builder = new LoopBuilder(context, attempt, Bindings.NONE);
    StateComponent.each(
        builder,
        component -> {
          Value moved = component.get(controller.moved);
          component.set(before, moved.ifZero(component.get(before), component.get(after)));
          component.set(
              slopes.get(0),
              moved.ifZero(component.get(slopes.get(0)), component.get(slopes.get(last))));
          prepareStage(component, 1);
        });
    for (int number = 1; number <= last; number++) {
      int current = number;
      builder = builder.next(inputs(after, formula.nodes().get(current)));
      storeRates(builder);
      StateComponent.each(
          builder,
          component -> {
            if (current < last) {
              component.set(slopes.get(current), component.get(slopes.get(last)));
              prepareStage(component, current + 1);
            }
          });
    }
  }

  private void interpolate(StateComponent component) {
    Value size = component.get(controller.size);
    Value theta =
        component.get(controller.target).minus(component.get(controller.start)).over(size);
    Value rest = size.constant(1).minus(theta);
    Value start = component.get(before);
    Value rise = component.get(after).minus(start);
    Value early = component.get(slopes.get(0)).times(size).minus(rise);
    Value late = rise.minus(component.get(slopes.get(last)).times(size)).minus(early);
    Value quartic = combination(component, formula.quartic()).times(size);
    component.set(
        sampled, quartic.fma(rest, late).fma(theta, early).fma(rest, rise).fma(theta, start));
  }

  @Override
  public StateVector sampled() {
    return sampled;
  }

  @Override
  public void addStart(Routine routine) {
    LoopBuilder builder =
        new LoopBuilder(context, routine, noises.addTo(sampled.at(at -> at.constant(0)), null));
    storeRates(builder);
    StateComponent.each(builder, component -> component.set(after, component.get(sampled)));
    once(routine, controller::begin);
    controller.addBreakpointSearch(routine, after.at(at -> at.constant(0)));
  }

  @Override
  public void advance(
      Kernel kernel, LaneGroup group, long fromSample, long toSample, ProgressListener progress) {
    TimeGrid timeGrid = context.timeGrid();
    long end = toSample * timeGrid.stepsPerSample();
    if (noises.anyColoured()) {
      long first = Math.max(group.stepsBegun() - 1, fromSample * timeGrid.stepsPerSample());
      for (long leg = first; leg < end; leg++) {
        if (leg >= group.stepsBegun()) {
          noises.advance(kernel, group, leg);
          group.setStepsBegun(leg + 1);
        }
        group.shared[legStart.element(0)] = timeGrid.timeOfStep(leg);
        controller.setTarget(group, timeGrid.timeOfStep(leg + 1), timeGrid.timeOfStep(leg + 1));
        catchUp(kernel, group, (int) leg & 1, progress);
        progress.report((double) group.live() / timeGrid.steps());
      }
    } else {
      controller.setTarget(group, timeGrid.timeOfStep(end), timeGrid.timeOfStep(timeGrid.steps()));
      catchUp(kernel, group, 0, progress);
      progress.report((double) group.live() * (toSample - fromSample) / timeGrid.samples());
    }
    kernel.run(interpolate, group, 0);
  }

  /**
   * Adds what makes the next attempt start from the sampled states, at a time of each lane's own.
   */
  void addRestart(Routine routine, Buffer time) {
    once(routine, at -> controller.restart(at, at.load(time)));
    LoopBuilder builder = new LoopBuilder(context, routine, inputs(sampled, 0));
    storeRates(builder);
    after.addCopy(builder, sampled);
    builder.flush();
    controller.addBreakpointSearch(routine, sampled.at(at -> at.load(time)));
  }

  private void catchUp(Kernel kernel, LaneGroup group, int parity, ProgressListener progress) {
    for (int attempts = 1; controller.isBehind(group); attempts++) {
      kernel.run(attempt, group, parity);
      if (attempts % ATTEMPTS_PER_REPORT == 0) {
        progress.report(0);
      }
      Pause.ifWanted(progress);
    }
  }

  @Override
  public double work() {
    return attempt.work() + noises.work();
  }

  @Override
  public @Nullable SolverFailure failure(LaneGroup group, int lane) {
    return controller.failure(group, lane);
  }
}
