package org.manyfold.solver;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Hazard;
import org.manyfold.expr.Op;
import org.manyfold.expr.Sparsity;
import org.manyfold.input.Numbers;
import org.manyfold.input.Words;
import org.manyfold.lower.Bindings;
import org.manyfold.lower.CodegenContext;
import org.manyfold.lower.ElementEmitter;
import org.manyfold.lower.LoopBuilder;
import org.manyfold.model.Model;
import org.manyfold.model.Variable;
import org.manyfold.simd.Buffer;
import org.manyfold.simd.LaneGroup;
import org.manyfold.simd.Routine;
import org.manyfold.simd.Value;

/** Finds out why the lanes of a group have left the finite numbers, and says it in words. */
public final class DivergenceTracer implements Tracer {
  /** The logarithm of the largest double. */
  private static final double LARGEST_LOGARITHM = 709.78;

  /**
   * A fault that adaptive steps met this near to their collapse, relative to the time, caused it.
   */
  private static final double NEAR = 1e-6;

  /** What went wrong. Without a hazard, the numbers grew out of range. */
  private record Cause(Variable variable, boolean initial, @Nullable Hazard hazard, Expr node) {}

  private final CodegenContext context;
  private final boolean adaptive;
  private final List<Cause> causes = new ArrayList<>();

  /** The number of a cause, from 1; 0 while there is none. */
  private final Buffer cause;

  private final Buffer time;

  /** Not zero once the present attempt at an adaptive step has met a fault. */
  private final Buffer met;

  /** The number of the state that changes fastest for its size, and that pace. */
  private final Buffer fastest;

  private final Buffer pace;

  DivergenceTracer(CodegenContext context) {
    this.context = context;
    adaptive = context.model().scheme().isAdaptive();
    cause = context.layout().reals();
    time = context.layout().reals();
    met = context.layout().reals();
    fastest = context.layout().reals();
    pace = context.layout().reals();
  }

  private Expr number(Cause one) {
    if (!causes.contains(one)) {
      causes.add(one);
    }
    return Expr.number(causes.indexOf(one) + 1.0);
  }

  @Override
  public void traceRate(LoopBuilder builder, Variable variable, Expr evaluated, boolean initial) {
    if (variable.role() == Variable.Role.TANGENT) {
      return;
    }
    Expr overflow = number(new Cause(variable, initial, null, Expr.NULL));
    Expr code =
        Expr.of(
            Op.MAX,
            overflow,
            code(
                initial ? variable.initial() : variable.rate(),
                variable,
                initial,
                new HashMap<>()));
    builder.each(
        variable.domain(),
        at -> note(at, at.value(evaluated), at.value(code), adaptive && !initial));
  }

  /** The number of a fault in the branches that are taken, or 0. */
  private Expr code(Expr e, Variable variable, boolean initial, Map<Expr, Expr> done) {
    Expr code = done.get(e);
    if (code != null) {
      return code;
    }
    UnaryOperator<Expr> inner = arg -> code(arg, variable, initial, done);
    code = Expr.ZERO;
    if (e.op() == Op.IF) {
      code = Algebra.choose(e.arg(0), inner.apply(e.arg(1)), inner.apply(e.arg(2)));
    } else if (e.op() == Op.SUM && !inner.apply(e.arg(1)).is(0)) {
      Expr each = Sparsity.restrict(e, inner.apply(e.arg(1)));
      Expr faulty = Algebra.sum(e.arg(0), Expr.of(Op.MIN, each, Expr.ONE));
      code =
          Expr.of(
              Op.FLOOR,
              Algebra.divide(Algebra.sum(e.arg(0), each), Expr.of(Op.MAX, faulty, Expr.ONE)));
    } else if (Op.SPATIAL.contains(e.op())) {
      code = inner.apply(e.arg(0)).is(0) ? code : Expr.of(Op.SPACE_MAX, inner.apply(e.arg(0)));
    } else if (!Op.LOGICAL.contains(e.op())
        && !Set.of(Op.SUM, Op.PARAMETER, Op.ELEMENT, Op.INDEX).contains(e.op())) {
      List<Expr> parts = new ArrayList<>(e.args().stream().map(inner).toList());
      for (Hazard hazard : Hazard.of(e)) {
        parts.add(
            Algebra.choose(
                hazard.condition().apply(e),
                number(new Cause(variable, initial, hazard, e)),
                Expr.ZERO));
      }
      code =
          parts.stream()
              .filter(part -> !part.is(0))
              .reduce((a, b) -> Expr.of(Op.MAX, a, b))
              .orElse(code);
    }
    done.put(e, code);
    return code;
  }

  /**
   * Adaptive steps survive faults by trying again, so there the latest counts and not the first.
   */
  private void note(ElementEmitter at, Value watched, Value code, boolean latest) {
    Value zero = at.constant(0);
    Value known = at.nest().latest(cause.at());
    Value fresh = watched.times(0).ifZero(zero, latest ? code : known.ifZero(code, zero));
    if (latest) {
      // What follows from a fault in the same attempt shows as an overflow, and must not hide it.
      fresh = at.nest().latest(met.at()).ifZero(fresh, zero);
      at.store(met, at.nest().latest(met.at()).plus(fresh));
    }
    at.store(cause, fresh.ifZero(known, fresh));
    at.store(time, fresh.ifZero(at.nest().latest(time.at()), at.value(Expr.TIME)));
  }

  @Override
  public void traceStates(Routine routine, Bindings bindings) {
    LoopBuilder builder = new LoopBuilder(context, routine, bindings);
    if (adaptive) {
      builder.once(at -> List.of(pace, met).forEach(buffer -> at.store(buffer, at.constant(0))));
      builder.flush();
    }
    for (Variable variable : context.model().variables()) {
      if (variable.role() != Variable.Role.TANGENT) {
        Expr overflow = number(new Cause(variable, false, null, Expr.NULL));
        builder.each(
            variable.domain(),
            at -> {
              if (adaptive) {
                notePace(at, variable, at.value(overflow));
              } else {
                note(at, checked(at, variable), at.value(overflow), false);
              }
            });
      }
    }
    builder.flush();
  }

  private void notePace(ElementEmitter at, Variable variable, Value number) {
    Value rate = at.value(variable.rate()).abs();
    Value own =
        variable.role() == Variable.Role.LOGARITHM
            ? rate
            : rate.over(at.value(variable.reference()).abs());
    Value most = at.nest().latest(pace.at());
    at.store(pace, most.ifLess(own, own, most));
    at.store(fastest, most.ifLess(own, number, at.nest().latest(fastest.at())));
  }

  /** A state as it is stored, or NaN if it is a logarithm of more than a double holds. */
  public static Value checked(ElementEmitter at, Variable variable) {
    Value state = at.value(variable.reference());
    return variable.role() == Variable.Role.LOGARITHM
        ? state.ifLess(LARGEST_LOGARITHM, state, at.constant(Double.NaN))
        : state;
  }

  /**
   * When, where and why a lane went wrong, and what usually helps.
   *
   * @param collapse how its adaptive steps ended, if they did
   */
  public Optional<String> reason(LaneGroup group, int lane, @Nullable SolverFailure collapse) {
    int number = (int) group.get(cause, 0, lane);
    double when = group.get(time, 0, lane);
    if (number > 0) {
      Cause found = causes.get(number - 1);
      if (collapse == null
          || found.initial()
          || (found.hazard() != null
              && Math.abs(when - collapse.time())
                  <= NEAR * (when + context.timeGrid().interval()))) {
        return Optional.of(describe(found, when));
      }
    }
    int state = (int) group.get(fastest, 0, lane);
    return collapse == null || state == 0
        ? Optional.empty()
        : Optional.of(
            collapse.reason()
                + ". The fastest state is "
                + causes.get(state - 1).variable().name()
                + ". If it should stay finite, check its equation"
                + (context.model().scheme().isStiff()
                    ? ""
                    : ", or try rk4 with a small step. If the model is stiff, use scheme:"
                        + " rosenbrock"));
  }

  private String stiffRemedy() {
    Model model = context.model();
    return model.scheme().isStiff()
        ? ""
        : ". If some states are far faster than others, use scheme: "
            + (model.noises().isEmpty() ? "rosenbrock or implicit" : "implicit");
  }

  private String describe(Cause found, double when) {
    boolean flow = !context.model().isMap();
    String name = found.variable().name();
    String at = "at t = " + Numbers.rounded(context.timeGrid().clock(when), 8) + ", ";
    Hazard hazard = found.hazard();
    if (hazard == null) {
      return at
          + name
          + " overflows the range of numbers. "
          + (found.initial()
              ? "Check its initial value"
              : flow
                  ? "Try a smaller step; if the time stays the same, the solution itself blows up"
                      + stiffRemedy()
                  : "The map itself runs away; check its parameters and initial values");
    }
    String argument = found.node().arg(0).toString();
    boolean atEnd = when >= context.timeGrid().timeOfStep(context.timeGrid().steps()) * (1 - 1e-12);
    return at
        + (found.variable().role() == Variable.Role.CLOCK
            ? name.replaceFirst("clock", "rate")
            : (found.initial() ? "the initial value of " : "the equation of ") + name)
        + " "
        + hazard.phrase()
        + " in "
        + Words.quote(found.node().toString())
        + ". "
        + (found.initial()
            ? "Draw it from a range in which it exists"
            : hazard.remedy().advise(argument.length() <= 30 ? argument : "...", flow, atEnd));
  }
}
