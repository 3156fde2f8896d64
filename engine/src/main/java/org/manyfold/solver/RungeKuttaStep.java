package org.manyfold.solver;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.lower.Bindings;
import org.manyfold.lower.CodegenContext;
import org.manyfold.lower.ElementEmitter;
import org.manyfold.lower.Field;
import org.manyfold.lower.LoopBuilder;
import org.manyfold.model.Model;
import org.manyfold.model.RandomSource;
import org.manyfold.model.Revision;
import org.manyfold.model.StepFormula;
import org.manyfold.model.Variable;
import org.manyfold.noise.NoiseInputs;
import org.manyfold.simd.Buffer;
import org.manyfold.simd.Kernel;
import org.manyfold.simd.LaneGroup;
import org.manyfold.simd.Routine;
import org.manyfold.simd.Value;

/** The loop nests of one fixed step: the stages of a scheme, with implicit diffusion. */
final class RungeKuttaStep implements StepCode {
  private static final String SLOPES = "weighted slopes of %s";

  private final StateVector states;
  private final Routine step;

  /** The number of the substep, where a step has several. */
  private final Buffer part;

  private final CodegenContext context;
  private final Model model;
  private final RightHandSides equations;
  private final NoiseInputs noises;
  private final Buffer time;
  private final Tracer tracer;
  private final StepFormula.RungeKutta tableau;
  private final StepHook hooks;
  private final double substep;
  private final Map<String, Field> noisesAtStart = new HashMap<>();

  /** Takes a state from the start of the step along a slope, to a node of the scheme. */
  @FunctionalInterface
  private interface Move {
    void make(ElementEmitter at, Variable variable, Value slope);
  }

  RungeKuttaStep(StepFormula.RungeKutta tableau, StepperFactory factory, NoiseInputs noises) {
    this.tableau = tableau;
    context = factory.context();
    equations = factory.equations();
    this.noises = noises;
    time = factory.time();
    tracer = factory.tracer();
    model = context.model();
    hooks = new StepHooks(factory);
    substep = 1.0 / model.noiseRule().substeps();
    part = context.layout().shared();
    boolean implicit = model.hasImplicitDiffusion() && model.has(Revision.IMPLICIT_FILTERS);
    boolean rough = implicit && model.noises().stream().anyMatch(RandomSource::isLocal);
    states =
        new StateVector(
            context, "%s", tableau.stages() == 1 && !rough && readsOtherElements() ? 2 : 1);
    step = context.program().newRoutine("step");
    if (rough) {
      addStagesInsideSolve();
    } else if (tableau.stages() == 1) {
      CrankNicolson diffusion = new CrankNicolson(context, 1);
      addSingleStage(diffusion);
      diffusion.addTo(step, states.next());
    } else {
      // Half a step of diffusion on either side keeps the second order (Strang 1968).
      CrankNicolson diffusion = new CrankNicolson(context, 0.5 * substep);
      diffusion.addTo(step, states);
      addStages();
      diffusion.addTo(step, states);
    }
    hooks.addAfterStep(step, states.next(), inputs(states.next(), 1));
  }

  @Override
  public StateVector states() {
    return states;
  }

  @Override
  public void run(Kernel kernel, LaneGroup group, int parity) {
    kernel.run(step, group, parity);
    for (int next = 1; next < model.noiseRule().substeps(); next++) {
      group.shared[part.element(0)] = next;
      kernel.run(step, group, parity);
    }
    group.shared[part.element(0)] = 0;
  }

  @Override
  public double work() {
    return step.work() * model.noiseRule().substeps();
  }

  /** If so, a loop that updates in place would read values of the next step. */
  private boolean readsOtherElements() {
    Set<Op> neighbours = Set.of(Op.LAPLACIAN, Op.GRADIENT, Op.NEIGHBOUR, Op.PROBE, Op.INDEX);
    return !context.isUnrolled()
        && model.variables().stream()
            .anyMatch(v -> !v.indices().isEmpty() || equations.rate(v).containsAny(neighbours));
  }

  private Value share(ElementEmitter at, double ofStep) {
    return at.value(Algebra.multiply(ofStep * substep, model.timing().step()));
  }

  private Bindings inputs(StateVector from, double node) {
    if (substep < 1) {
      Function<ElementEmitter, Value> fraction = at -> at.load(part).plus(node).times(substep);
      return noises.addTo(
          from.at(at -> fraction.apply(at).fma(at.value(model.timing().step()), at.load(time))),
          fraction);
    }
    Bindings bindings =
        from.at(at -> node == 0 ? at.load(time) : at.load(time).plus(share(at, node)));
    return noises.addTo(bindings, node == 0 ? null : at -> at.constant(node));
  }

  private Value slope(ElementEmitter at, Variable variable, boolean first) {
    Value rate = at.value(equations.rate(variable));
    if (first) {
      hooks.beforeStep(at, variable);
    }
    if (equations.noiseAtStart(variable).is(0)) {
      return rate;
    }
    Field kick =
        noisesAtStart.computeIfAbsent(variable.name(), unused -> context.field(variable.domain()));
    if (first) {
      at.store(kick, at.value(equations.noiseAtStart(variable)));
    }
    return rate.plus(at.nest().latest(at.address(kick)));
  }

  private void addSingleStage(CrankNicolson diffusion) {
    LoopBuilder builder = new LoopBuilder(context, step, inputs(states, 0));
    for (Variable variable : model.variables()) {
      tracer.traceRate(builder, variable, equations.rate(variable), false);
      builder.each(
          variable.domain(),
          at -> {
            Value before = at.load(states.of(variable));
            Value rate = slope(at, variable, true);
            Value after = model.isMap() ? rate : rate.fma(share(at, 1), before);
            at.store(
                states.next().of(variable),
                diffusion.startSolving(at, variable, hooks.atEnd(at, variable, before, after)));
          });
    }
    builder.flushAfter(noises.rowLoops(builder));
  }

  private void addStages() {
    StateVector sum = new StateVector(context, SLOPES);
    StateVector from = states;
    for (int number = 0; number < tableau.stages(); number++) {
      int stage = number;
      StateVector into =
          isLast(stage) ? states : new StateVector(context, "%s at stage " + (stage + 2));
      addSlopes(
          stage,
          from,
          sum,
          (at, variable, slope) ->
              arrive(
                  at,
                  variable,
                  stage,
                  into,
                  slope.fma(share(at, nextNode(stage)), at.load(states.of(variable)))));
      from = into;
    }
  }

  /**
   * Each stage is {@code C u + h S f} (Douglas 1962). Noise that came before or after the solve
   * would give short waves the wrong variance.
   */
  private void addStagesInsideSolve() {
    ImplicitFilters filters = new ImplicitFilters(context, substep);
    StateVector diffused = new StateVector(context, "%s after diffusion");
    StateVector sum = new StateVector(context, SLOPES);
    StateVector push = new StateVector(context, "slope of %s");
    StateVector trial = new StateVector(context, "%s at the next stage");
    filters.addDiffused(step, states, diffused);
    for (int number = 0; number < tableau.stages(); number++) {
      int current = number;
      addSlopes(
          number,
          number == 0 ? states : trial,
          sum,
          (at, variable, slope) -> at.store(push.of(variable), slope));
      filters.addSmoothing(step, push);
      LoopBuilder builder = new LoopBuilder(context, step, inputs(states, 0));
      for (Variable variable : model.variables()) {
        builder.each(
            variable.domain(),
            at -> {
              Value before = at.load(states.of(variable));
              Value base =
                  variable.diffusivity().is(0)
                      ? before
                      : at.load(diffused.of(variable)).minus(before).fma(nextNode(current), before);
              arrive(
                  at,
                  variable,
                  current,
                  isLast(current) ? states : trial,
                  at.load(push.of(variable)).fma(share(at, nextNode(current)), base));
            });
      }
      builder.flush();
    }
  }

  private boolean isLast(int stage) {
    return stage == tableau.stages() - 1;
  }

  private double nextNode(int stage) {
    return isLast(stage) ? 1 : tableau.nodes().get(stage + 1);
  }

  /** Evaluates one stage, and moves along its slope; the last along the mean of all slopes. */
  private void addSlopes(int number, StateVector from, StateVector sum, Move move) {
    double weight = tableau.weights().get(number);
    LoopBuilder builder = new LoopBuilder(context, step, inputs(from, tableau.nodes().get(number)));
    for (Variable variable : model.variables()) {
      tracer.traceRate(
          builder,
          variable,
          Algebra.add(
              equations.rate(variable), number == 0 ? equations.noiseAtStart(variable) : Expr.ZERO),
          false);
      builder.each(
          variable.domain(),
          at -> {
            Value slope = slope(at, variable, number == 0);
            hooks.atSlope(at, variable, slope, number == 0);
            Value mean =
                number == 0 ? slope.times(weight) : slope.fma(weight, at.load(sum.of(variable)));
            if (!isLast(number)) {
              at.store(sum.of(variable), mean);
            }
            move.make(at, variable, isLast(number) ? mean : slope);
          });
    }
    builder.flushAfter(noises.rowLoops(builder));
  }

  private void arrive(
      ElementEmitter at, Variable variable, int stage, StateVector into, Value free) {
    Value before = at.load(states.of(variable));
    at.store(
        into.of(variable),
        isLast(stage)
            ? hooks.atEnd(at, variable, before, free)
            : hooks.atStage(at, variable, before, free));
  }
}
