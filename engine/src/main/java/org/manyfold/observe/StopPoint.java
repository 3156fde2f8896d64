package org.manyfold.observe;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Derivative;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.expr.Rewriter;
import org.manyfold.lanes.Buffer;
import org.manyfold.lanes.Group;
import org.manyfold.lanes.Kernel;
import org.manyfold.lanes.Routine;
import org.manyfold.lanes.Value;
import org.manyfold.lower.Build;
import org.manyfold.lower.Field;
import org.manyfold.lower.Inputs;
import org.manyfold.lower.Site;
import org.manyfold.lower.Stage;
import org.manyfold.model.Bound;
import org.manyfold.model.Bridge;
import org.manyfold.model.Model;
import org.manyfold.model.Variable;
import org.manyfold.study.Schedule;

/**
 * The time and the states at which a stop rule was met within a step. The states are interpolated,
 * and then moved onto the boundary the way that the noise would have carried them. A lane that has
 * not stopped keeps its values exactly.
 */
final class StopPoint {
  /** For a boundary that is curved in what is stored. A flat one takes two, for the last bit. */
  private static final int NEWTON_STEPS = 5;

  /** How far beyond the boundary conditions are judged, as a share of the terms compared. */
  private static final double BEYOND = 1e-9;

  private static final String DIRECTION = "direction of ";
  private static final String REACH = "reach beyond the stop";

  private final Build build;
  private final Model model;
  private final Inputs sampled;
  private final Inputs stopped;
  private final Look look;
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

  StopPoint(Looks looks) {
    build = looks.build();
    model = build.model();
    sampled = looks.inputs();
    routine = build.program().newRoutine("locateStop");
    share = build.layout().reals();
    margin = build.layout().reals();
    time = build.layout().reals();
    variables = model.variables().stream().filter(v -> v.role() != Variable.Role.TANGENT).toList();
    stopped =
        new Inputs(
                name -> fields.containsKey(name) ? field(name) : sampled.states().apply(name),
                sampled.others())
            .with(Op.TIME, (site, leaf) -> site.load(time));
    look = new Look(build, stopped, Schedule.at());
  }

  /** Sees the stop. */
  Look look() {
    return look;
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

  /** An expression for the look, whose switches see states that are a little further on. */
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
   * @param always the look at every step, and a site in it
   * @param crossed the number, from 1, of the margin that was crossed at that share of the step
   */
  void locate(Look always, Site site, Value at, Value crossed, List<Expr> all) {
    margins = all;
    site.store(share, at);
    site.store(margin, crossed);
    site.store(time, at.plus(-1).fma(site.value(model.timing().step()), site.value(Expr.TIME)));
    if (!needsStates) {
      return;
    }
    fields.put(REACH, build.field(List.of()));
    for (Variable variable : variables) {
      Field latest = build.field(variable.domain());
      Field before = build.field(variable.domain());
      earlier.put(variable.name(), before);
      always
          .stage()
          .each(
              variable.domain(),
              element -> {
                element.store(before, element.load(latest));
                element.store(latest, element.value(variable.reference()));
              });
      fields.put(variable.name(), build.field(variable.domain()));
      fields.put(DIRECTION + variable.name(), build.field(variable.domain()));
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

  private void each(Inputs inputs, BiConsumer<Site, Variable> body) {
    Stage stage = new Stage(build, routine, inputs);
    variables.forEach(
        variable -> stage.each(variable.domain(), site -> body.accept(site, variable)));
    stage.flush();
  }

  private Value earlier(Site site, Variable variable) {
    return site.load(requireNonNull(earlier.get(variable.name())));
  }

  private void addInterpolation() {
    Expr step = model.timing().step();
    boolean smooth =
        model.noises().isEmpty() && variables.stream().allMatch(Variable::followsItsRate);
    if (smooth) {
      each(
          new Inputs(
              name -> requireNonNull(earlier.get(name)),
              (site, leaf) -> sampled.others().apply(site, leaf).minus(site.value(step))),
          (site, v) ->
              site.store(
                  field(DIRECTION + v.name()), site.value(Algebra.multiply(step, v.rate()))));
    }
    each(
        sampled,
        (site, v) -> {
          Value start = earlier(site, v);
          Value end = site.value(v.reference());
          Field slope = field(DIRECTION + v.name());
          Value between =
              smooth
                  ? new Cubic(
                          start,
                          end,
                          site.load(slope),
                          site.value(Algebra.multiply(step, v.rate())))
                      .at(site.load(share))
                  : end.minus(start).fma(site.load(share), start);
          site.store(field(v.name()), site.load(share).ifLess(1, between, end));
          site.store(slope, end.minus(start));
        });
  }

  /** Of the margin that a lane has crossed. */
  private Value chosen(Site site, Value otherwise, Function<Expr, @Nullable Expr> ofMargin) {
    Value value = otherwise;
    for (int i = 0; i < margins.size(); i++) {
      Expr own = margins.get(i).contains(Op.STATE) ? ofMargin.apply(margins.get(i)) : null;
      value =
          own == null
              ? value
              : site.load(margin).ifEqual(site.constant(i + 1.0), site.value(own), value);
    }
    return value;
  }

  /** Along the noise where that made the crossing, and else along the step. */
  private void addDirections() {
    each(
        stopped,
        (site, v) -> {
          Field direction = field(DIRECTION + v.name());
          Value along =
              chosen(
                  site,
                  site.load(direction),
                  g -> {
                    Bridge bridge = new Bridge(model, g);
                    return bridge.variance().is(0) ? null : bridge.dragOn(v);
                  });
          site.store(direction, site.load(margin).ifZero(site.constant(0), finiteOrZero(along)));
        });
  }

  private static Value finiteOrZero(Value value) {
    return value.times(0).ifZero(value, value.constant(0));
  }

  /** How far along the directions the margin is zero, or just positive. */
  private void addReach(boolean beyond) {
    Stage stage = new Stage(build, routine, stopped);
    stage.once(
        site -> {
          Value zero = site.constant(0);
          Value slope = chosen(site, zero, g -> Derivative.along(g, StopPoint::direction));
          Value lack = chosen(site, zero, g -> g).negate();
          if (beyond) {
            lack =
                chosen(site, zero, Algebra::magnitude)
                    .fma(BEYOND, lack.max(zero).times(2))
                    .plus(1e-200);
          }
          site.store(field(REACH), finiteOrZero(lack.over(slope)));
        });
    stage.flush();
  }

  private void addMove() {
    each(
        stopped,
        (site, v) -> {
          Value old = site.load(field(v.name()));
          Value change = site.load(field(DIRECTION + v.name())).times(site.load(field(REACH)));
          Value moved = old.plus(change);
          // What is left of a state that the boundary puts at zero is rounding.
          moved = moved.abs().ifLess(old.abs().times(1e-12), site.constant(0), moved);
          Bound bound = v.bound();
          moved =
              bound == null
                  ? moved
                  : moved.max(site.value(bound.min())).min(site.value(bound.max()));
          site.store(field(v.name()), change.ifZero(old, moved));
        });
  }

  void take(Kernel kernel, Group group, long sample) {
    if (needsStates) {
      kernel.run(routine, group, build.clock().parity(sample));
    }
  }

  double time(Group group, int lane) {
    return group.get(time, 0, lane);
  }
}
