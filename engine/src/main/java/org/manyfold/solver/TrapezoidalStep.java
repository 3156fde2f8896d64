package org.manyfold.solver;

import java.util.function.BiConsumer;
import java.util.function.Function;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Expr;
import org.manyfold.expr.MathFunctions;
import org.manyfold.expr.Op;
import org.manyfold.lower.Bindings;
import org.manyfold.lower.CodegenContext;
import org.manyfold.lower.ElementEmitter;
import org.manyfold.lower.LoopBuilder;
import org.manyfold.model.Model;
import org.manyfold.model.NoiseTerms;
import org.manyfold.model.Variable;
import org.manyfold.noise.NoiseInputs;
import org.manyfold.simd.Buffer;
import org.manyfold.simd.Kernel;
import org.manyfold.simd.LaneGroup;
import org.manyfold.simd.Loop;
import org.manyfold.simd.LoopNest;
import org.manyfold.simd.Program;
import org.manyfold.simd.Routine;
import org.manyfold.simd.Subscript;
import org.manyfold.simd.Value;

/**
 * Solves {@code y = x + h (f(x) + f(y))/2 + noise} by Newton's method. A lane that has converged
 * keeps its value.
 */
final class TrapezoidalStep implements StepCode {
  private static final int MOST_ITERATIONS = 10;

  /** Of the last correction, relative to the state, and to its change in the step. */
  private static final double CONVERGED = 1e-10;

  private static final double OF_CHANGE = 1e-6;

  /** A step resolves a rate if their product is below so many roots of the tolerance. */
  private static final double RESOLVED = 8;

  /** Of the step. No relative tolerance can be met where a state hits a wall. */
  private static final double SMALLEST_JUDGED = 1e-8;

  /** Of the terms of a rate. */
  private static final double ROUNDING = 1e-14;

  /** Counts a correction that is not finite, above all that are merely too large. */
  private static final double LOST = 1e12;

  private final CodegenContext context;
  private final Model model;
  private final StepperFactory factory;
  private final GradedPieces grading;
  private final StepHook hooks;
  private final Jacobian jacobian;
  private final StateVector states;

  /** All of the step but the drift at its end. */
  private final StateVector known;

  /** The latest guess, and the same within its bounds. */
  private final StateVector guess;

  private final StateVector bounded;
  private final StateVector correction;
  private final StateVector allowed;
  private final Buffer shift;

  /** 1 in the lanes that go on iterating. */
  private final Buffer open;

  /** The same before the latest iteration. */
  private final Buffer judged;

  /** The elements that have failed the tolerance. */
  private final Buffer faults;

  private final Routine begin;
  private final Routine linearise;

  private final Routine iterate;
  private final Routine judge;
  private final Routine finish;

  TrapezoidalStep(StepperFactory factory, NoiseInputs noises, GradedPieces grading) {
    this.factory = factory;
    this.grading = grading;
    context = factory.context();
    model = context.model();
    hooks = new StepHooks(factory);
    jacobian = new Jacobian(context);
    states = new StateVector(context, "%s");
    known = new StateVector(context, "known part of the next %s");
    guess = new StateVector(context, "guess of %s");
    bounded = new StateVector(context, "guess of %s within its bounds");
    correction = new StateVector(context, "correction of %s");
    allowed = new StateVector(context, "rounding of %s");
    shift = context.layout().reals();
    open = context.layout().reals();
    judged = context.layout().reals();
    faults = context.layout().reals();

    Program program = context.program();
    begin = program.newRoutine("beginStep");
    linearise = program.newRoutine("linearise");

    iterate = program.newRoutine("iterate");
    judge = program.newRoutine("judgeCurvature");
    finish = program.newRoutine("finishStep");
    Function<StateVector, Bindings> atEnd =
        at ->
            noises.addTo(
                at.at(element -> element.load(factory.time()).plus(size(element))),
                element -> element.constant(1));
    addBegin(noises.addTo(states.at(at -> at.load(factory.time())), null));
    jacobian.addFactoring(linearise, atEnd.apply(bounded), shift);
    addFastestRate();
    addIteration(atEnd.apply(bounded));
    addJudgement();
    LoopBuilder builder = new LoopBuilder(context, finish, atEnd.apply(bounded));
    builder.once(
        at -> {
          Value counted =
              size(at)
                  .ifLess(
                      SMALLEST_JUDGED * context.timeGrid().timeOfStep(1),
                      at.constant(0),
                      at.load(faults));
          at.gather(
              grading.unsolved,
              Value::plus,
              resolvedRate(at).ifLess(at.load(grading.fastestRate), counted, at.constant(0)));
        });
    builder.flush();
    forStates(
        builder,
        (at, variable) -> {
          Value before = at.load(states.of(variable));
          at.store(
              states.of(variable),
              hooks.atEnd(
                  at,
                  variable,
                  before,
                  at.load(grading.unsolved).ifZero(at.load(guess.of(variable)), before)));
        });
    hooks.addAfterStep(finish, states, atEnd.apply(states));
  }

  private Value size(ElementEmitter at) {
    return at.value(model.timing().step());
  }

  private Value resolvedRate(ElementEmitter at) {
    return at.value(MathFunctions.SQRT.of(model.tolerance().relative()))
        .times(RESOLVED)
        .over(size(at));
  }

  private void forStates(LoopBuilder builder, BiConsumer<ElementEmitter, Variable> body) {
    model
        .variables()
        .forEach(variable -> builder.each(variable.domain(), at -> body.accept(at, variable)));
    builder.flush();
  }

  private void addBegin(Bindings atStart) {
    RightHandSides equations = factory.equations();
    LoopBuilder builder = new LoopBuilder(context, begin, atStart);
    builder.once(
        at -> {
          at.store(shift, at.constant(2).over(size(at)));
          at.store(open, at.constant(1));
          at.store(faults, at.constant(0));
          at.store(grading.fastestRate, at.constant(0));
        });
    model
        .variables()
        .forEach(
            variable ->
                factory
                    .tracer()
                    .traceRate(
                        builder,
                        variable,
                        Algebra.add(equations.rate(variable), equations.noiseAtStart(variable)),
                        false));
    forStates(
        builder,
        (at, variable) -> {
          hooks.beforeStep(at, variable);
          Value before = at.load(states.of(variable));
          Value kick = at.value(equations.noiseAtStart(variable));
          Value part = at.value(equations.rate(variable)).fma(0.5, kick).fma(size(at), before);
          at.store(known.of(variable), part);
          at.store(guess.of(variable), before);
          at.store(bounded.of(variable), before);
          Value floor =
              model.space().axes().isEmpty()
                  ? at.constant(Double.MIN_NORMAL)
                  : at.value(Expr.of(Op.SPACE_MAX, Algebra.abs(variable.reference())))
                      .fma(ErrorNorm.FIELD_FLOOR * CONVERGED, at.constant(Double.MIN_NORMAL));
          at.store(
              allowed.of(variable), part.abs().fma(ROUNDING, before.abs().fma(CONVERGED, floor)));
        });
  }

  private void addFastestRate() {
    Buffer entries = jacobian.system.jacobian;
    Loop loop = Loop.over(0, entries.size());
    LoopNest nest = new LoopNest(loop);
    nest.store(
        grading.fastestRate.at(),
        nest.load(grading.fastestRate.at())
            .max(nest.load(entries.at(Subscript.of(loop))).abs().times(nest.load(open.at()))));
    linearise.add(nest);
  }

  private void addIteration(Bindings atEnd) {
    Buffer excess = context.layout().reals();
    LoopBuilder builder = new LoopBuilder(context, iterate, atEnd);
    builder.once(at -> at.store(excess, at.constant(0)));
    forStates(
        builder,
        (at, variable) ->
            at.store(
                correction.of(variable),
                at.load(known.of(variable))
                    .minus(at.load(guess.of(variable)))
                    .fma(at.load(shift), at.value(factory.equations().rate(variable)))));
    jacobian.system.addSolve(iterate, correction.all());
    StateVector rounding = new StateVector(context, "allowed correction of %s");
    forStates(
        builder,
        (at, variable) -> {
          Value terms =
              at.value(Algebra.magnitude(NoiseTerms.driftOf(variable.rate())))
                  .over(at.load(jacobian.diagonal.of(variable)).abs().plus(at.load(shift)));
          at.store(rounding.of(variable), terms.fma(ROUNDING, at.load(allowed.of(variable))));
        });
    forStates(
        builder,
        (at, variable) -> {
          Value change = at.load(correction.of(variable));
          Value next =
              at.load(open)
                  .ifZero(at.load(guess.of(variable)), at.load(guess.of(variable)).plus(change));
          at.store(guess.of(variable), next);
          at.store(
              bounded.of(variable),
              hooks.atStage(at, variable, at.load(states.of(variable)), next));
          Value limit =
              next.minus(at.load(states.of(variable)))
                  .abs()
                  .fma(OF_CHANGE, next.abs().fma(CONVERGED, at.load(rounding.of(variable))));

          // What is not finite at the start of the step is no fault of the solve, and goes on to be
          // reported.
          Value share =
              at.load(known.of(variable))
                  .times(0)
                  .ifZero(change.abs().over(limit), at.constant(Double.NEGATIVE_INFINITY));
          at.gather(
              excess,
              Value::plus,
              share.ifAtMost(
                  at.constant(1),
                  share.min(at.constant(0)),
                  share.ifLess(Double.POSITIVE_INFINITY, at.constant(1), at.constant(LOST))));
        });
    builder.once(
        at -> {
          Value count = at.load(excess);
          at.store(judged, at.load(open));
          Value failing = at.constant(0).ifLess(count, at.load(open), at.constant(0));
          at.store(grading.unsolved, at.load(open).ifZero(at.load(grading.unsolved), failing));
          at.store(open, count.ifLess(LOST, failing, at.constant(0)));
        });
    builder.flush();
  }

  /**
   * The second correction is what the curvature of the drift adds. Where the step does not resolve
   * the fastest rate, that is held to the tolerance. Growth has to be resolved, or the rule would
   * turn it into decay.
   */
  private void addJudgement() {
    Expr tolerance = model.tolerance().relative();
    LoopBuilder builder = new LoopBuilder(context, judge, Bindings.NONE);

    forStates(
        builder,
        (at, variable) -> {
          Value zero = at.constant(0);
          Value one = at.constant(1);

          Value before = at.load(states.of(variable));
          Value change = at.load(guess.of(variable)).minus(before).abs();
          Value scale =
              variable.storesLogarithm()
                  ? one
                  : before
                      .abs()
                      .plus(change)
                      .plus(at.load(allowed.of(variable)).times(1 / CONVERGED));
          Value bent =
              scale
                  .times(at.value(tolerance))
                  .ifLess(at.load(correction.of(variable)).abs(), one, zero);
          Value grows =
              resolvedRate(at)
                  .ifLess(at.load(jacobian.diagonal.of(variable)), change.ifZero(zero, one), zero);
          at.gather(faults, Value::plus, bent.plus(grows).times(at.load(judged)));
        });
  }

  @Override
  public StateVector states() {
    return states;
  }

  /** The second iteration keeps the Jacobian, which spares a linear model a second one. */
  @Override
  public void run(Kernel kernel, LaneGroup group, int parity) {
    kernel.run(begin, group, parity);
    for (int iteration = 0; iteration < MOST_ITERATIONS && group.anyPositive(open); iteration++) {
      if (iteration != 1) {
        kernel.run(linearise, group, parity);
      }

      kernel.run(iterate, group, parity);
      if (iteration == 1) {
        kernel.run(judge, group, parity);
      }
    }
    kernel.run(finish, group, parity);
  }

  @Override
  public double work() {
    return begin.work() + linearise.work() + 2 * iterate.work() + judge.work() + finish.work();
  }
}
