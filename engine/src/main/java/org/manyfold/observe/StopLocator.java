package org.manyfold.observe;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.manyfold.crossing.BoundaryMove;
import org.manyfold.crossing.HermiteCubic;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Derivative;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.expr.Rewriter;
import org.manyfold.lower.Bindings;
import org.manyfold.lower.CodegenContext;
import org.manyfold.lower.ElementEmitter;
import org.manyfold.lower.Field;
import org.manyfold.lower.LoopBuilder;
import org.manyfold.model.Bound;
import org.manyfold.model.BrownianBridge;
import org.manyfold.model.Model;
import org.manyfold.model.Variable;
import org.manyfold.simd.Buffer;
import org.manyfold.simd.Kernel;
import org.manyfold.simd.LaneGroup;
import org.manyfold.simd.Routine;
import org.manyfold.simd.Value;
import org.manyfold.study.SampleSchedule;

/**
 * The time and the states at which a stop rule was met within a step. The states are interpolated,
 * and then moved onto the boundary the way that the noise would have carried them. A lane that has
 * not stopped keeps its values exactly.
 */
final class StopLocator {
  /** For a boundary that is curved in what is stored. A flat one takes two, for the last bit. */
  private static final int NEWTON_STEPS = 5;

  /** How far beyond the boundary conditions are judged, as a share of the terms compared. */
  private static final double BEYOND = 1e-9;

  private static final String DIRECTION = "direction of ";
  private static final String REACH = "reach beyond the stop";

  private final CodegenContext context;
  private final Model model;
  private final Bindings sampled;
  private final Bindings stopped;
  private final SampleHook hook;
  private final Routine routine;
  private final Buffer share;
  private final Buffer margin;
  private final Buffer time;
  private final List<Variable> variables;

  /** The states at the stop, their directions, and how far to go along those, by name. */
  private final Map<String, Field> fields = new HashMap<>();

  private final Map<String, Field> earlier = new HashMap<>();
  private List<Expr> margins = List.of();
  private boolean needsStates;

  StopLocator(CodegenContext context, Bindings sampled) {
    this.context = context;
    model = context.model();
    this.sampled = sampled;
    routine = context.program().newRoutine("locateStop");
    share = context.layout().reals();
    margin = context.layout().reals();
    time = context.layout().reals();
    variables = model.variables().stream().filter(v -> v.role() != Variable.Role.TANGENT).toList();
    stopped =
        new Bindings(
                name -> fields.containsKey(name) ? field(name) : sampled.states().apply(name),
                sampled.others())
            .with(Op.TIME, (at, leaf) -> at.load(time));
    hook = new SampleHook(context, stopped, SampleSchedule.at());
  }

  /** Sees the stop. */
  SampleHook hook() {
    return hook;
  }

  private Field field(String name) {
    return requireNonNull(fields.get(name));
  }

  private boolean isMoved(Expr e) {
    return e.op() == Op.STATE && variables.stream().anyMatch(v -> v.name().equals(e.name()));
  }

  private static Expr direction(Expr state) {
    // As a product, since a spatial operator would take a bare name for that of a state.
    return Expr.of(
        Op.MULTIPLY, Expr.ONE, Expr.named(Op.STATE, DIRECTION + state.name(), state.args()));
  }

  /** An expression for the hook, whose switches see states that are a little further on. */
  Expr judgedBeyond(Expr e) {
    needsStates |= e.contains(Op.STATE);
    Expr reach = Expr.named(Op.STATE, REACH, List.of());
    Rewriter.Rule further =
        node ->
            node.op() == Op.WINDOW_MEAN
                ? node
                : isMoved(node)
                    ? Algebra.add(node, Algebra.multiply(reach, direction(node)))
                    : null;
    return Rewriter.rewrite(
        e,
        node ->
            node.op() == Op.WINDOW_MEAN || node.op() == Op.EQUAL || node.op() == Op.UNEQUAL
                ? node
                : Op.SWITCHES.contains(node.op()) ? Rewriter.rewrite(node, further) : null);
  }

  /**
   * Adds the code, once all that looks at the stop is known.
   *
   * @param always the hook at every step, and an element in it
   * @param crossed the number, from 1, of the margin that was crossed at that share of the step
   */
  void locate(SampleHook always, ElementEmitter at, Value fraction, Value crossed, List<Expr> all) {
    margins = all;
    at.store(share, fraction);
    at.store(margin, crossed);
    at.store(time, fraction.plus(-1).fma(at.value(model.timing().step()), at.value(Expr.TIME)));
    if (!needsStates) {
      return;
    }
    fields.put(REACH, context.field(List.of()));
    for (Variable variable : variables) {
      Field latest = context.field(variable.domain());
      Field before = context.field(variable.domain());
      earlier.put(variable.name(), before);
      always
          .builder()
          .each(
              variable.domain(),
              element -> {
                element.store(before, element.load(latest));
                element.store(latest, element.value(variable.reference()));
              });
      fields.put(variable.name(), context.field(variable.domain()));
      fields.put(DIRECTION + variable.name(), context.field(variable.domain()));
    }
    addInterpolation();
    addDirections();
    boolean curved =
        margins.stream().anyMatch(g -> Derivative.along(g, state -> Expr.ONE).contains(Op.STATE));
    for (int i = 0; i < (curved ? NEWTON_STEPS : 2); i++) {
      addReach(false);
      addMove();
    }
    addReach(true);
  }

  private void each(Bindings bindings, BiConsumer<ElementEmitter, Variable> body) {
    LoopBuilder builder = new LoopBuilder(context, routine, bindings);
    variables.forEach(variable -> builder.each(variable.domain(), at -> body.accept(at, variable)));
    builder.flush();
  }

  private Value earlier(ElementEmitter at, Variable variable) {
    return at.load(requireNonNull(earlier.get(variable.name())));
  }

  private void addInterpolation() {
    Expr step = model.timing().step();
    boolean smooth =
        model.noises().isEmpty() && variables.stream().allMatch(Variable::followsItsRate);
    if (smooth) {
      each(
          new Bindings(
              name -> requireNonNull(earlier.get(name)),
              (at, leaf) -> sampled.others().apply(at, leaf).minus(at.value(step))),
          (at, v) ->
              at.store(field(DIRECTION + v.name()), at.value(Algebra.multiply(step, v.rate()))));
    }
    each(
        sampled,
        (at, v) -> {
          Value start = earlier(at, v);
          Value end = at.value(v.reference());
          Field slope = field(DIRECTION + v.name());
          Value between =
              smooth
                  ? HermiteCubic.through(
                          model.scheme(),
                          start,
                          end,
                          at.load(slope),
                          at.value(Algebra.multiply(step, v.rate())))
                      .at(at.load(share))
                  : end.minus(start).fma(at.load(share), start);
          at.store(field(v.name()), at.load(share).ifLess(1, between, end));
          at.store(slope, end.minus(start));
        });
  }

  /** Of the margin that a lane has crossed. */
  private Value chosen(
      ElementEmitter at, Value otherwise, Function<Expr, @Nullable Expr> ofMargin) {
    Value value = otherwise;
    for (int i = 0; i < margins.size(); i++) {
      Expr own = margins.get(i).contains(Op.STATE) ? ofMargin.apply(margins.get(i)) : null;
      value =
          own == null ? value : at.load(margin).ifEqual(at.constant(i + 1.0), at.value(own), value);
    }
    return value;
  }

  /** Along the noise where that made the crossing, and else along the step. */
  private void addDirections() {
    each(
        stopped,
        (at, v) -> {
          Field direction = field(DIRECTION + v.name());
          Value along =
              chosen(
                  at,
                  at.load(direction),
                  g -> {
                    BrownianBridge bridge = new BrownianBridge(model, g);
                    return bridge.variance().is(0) ? null : bridge.covarianceWith(v);
                  });
          at.store(direction, at.load(margin).ifZero(at.constant(0), finiteOrZero(along)));
        });
  }

  private static Value finiteOrZero(Value value) {
    return value.times(0).ifZero(value, value.constant(0));
  }

  /** How far along the directions the margin is zero, or just positive. */
  private void addReach(boolean beyond) {
    LoopBuilder builder = new LoopBuilder(context, routine, stopped);
    builder.once(
        at -> {
          Value zero = at.constant(0);
          Value slope = chosen(at, zero, g -> Derivative.along(g, StopLocator::direction));
          Value lack = chosen(at, zero, g -> g).negate();
          if (beyond) {
            lack =
                chosen(at, zero, Algebra::magnitude)
                    .fma(BEYOND, lack.max(zero).times(2))
                    .plus(1e-200);
          }
          at.store(field(REACH), finiteOrZero(lack.over(slope)));
        });
    builder.flush();
  }

  private void addMove() {
    each(
        stopped,
        (at, v) -> {
          Value old = at.load(field(v.name()));
          Value change = at.load(field(DIRECTION + v.name())).times(at.load(field(REACH)));
          Value moved = BoundaryMove.apply(at, old, change);
          Bound bound = v.bound();
          moved =
              bound == null ? moved : moved.max(at.value(bound.min())).min(at.value(bound.max()));
          at.store(field(v.name()), change.ifZero(old, moved));
        });
  }

  void take(Kernel kernel, LaneGroup group, long sample) {
    if (needsStates) {
      kernel.run(routine, group, context.timeGrid().parity(sample));
    }
  }

  double time(LaneGroup group, int lane) {
    return group.get(time, 0, lane);
  }
}
