package org.manyfold.kernel;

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
import org.manyfold.input.Numbers;
import org.manyfold.input.Words;
import org.manyfold.lanes.Buffer;
import org.manyfold.lanes.Group;
import org.manyfold.lanes.Routine;
import org.manyfold.lanes.Value;
import org.manyfold.lower.Build;
import org.manyfold.lower.Inputs;
import org.manyfold.lower.Site;
import org.manyfold.lower.Stage;
import org.manyfold.model.Variable;

/** Finds out why the lanes of a group have left the finite numbers, and says it in words. */
public final class Diagnosis implements Tracer {
  /** The logarithm of the largest double. */
  private static final double LARGEST_LOGARITHM = 709.78;

  /**
   * A fault that adaptive steps met this near to their collapse, relative to the time, caused it.
   */
  private static final double NEAR = 1e-6;

  /** What went wrong. Without a hazard, the numbers grew out of range. */
  private record Cause(Variable variable, boolean initial, @Nullable Hazard hazard, Expr node) {}

  private final Build build;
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

  Diagnosis(Build build) {
    this.build = build;
    adaptive = build.model().scheme().isAdaptive();
    cause = build.layout().reals();
    time = build.layout().reals();
    met = build.layout().reals();
    fastest = build.layout().reals();
    pace = build.layout().reals();
  }

  private Expr number(Cause one) {
    if (!causes.contains(one)) {
      causes.add(one);
    }
    return Expr.number(causes.indexOf(one) + 1.0);
  }

  @Override
  public void watch(Stage stage, Variable variable, Expr evaluated, boolean initial) {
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
    stage.each(
        variable.domain(),
        site -> note(site, site.value(evaluated), site.value(code), adaptive && !initial));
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
      Expr each = inner.apply(e.arg(1));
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
  private void note(Site site, Value watched, Value code, boolean latest) {
    Value zero = site.constant(0);
    Value known = site.pass().latest(cause.at());
    Value fresh = watched.times(0).ifZero(zero, latest ? code : known.ifZero(code, zero));
    if (latest) {
      // What follows from a fault in the same attempt shows as an overflow, and must not hide it.
      fresh = site.pass().latest(met.at()).ifZero(fresh, zero);
      site.store(met, site.pass().latest(met.at()).plus(fresh));
    }
    site.store(cause, fresh.ifZero(known, fresh));
    site.store(time, fresh.ifZero(site.pass().latest(time.at()), site.value(Expr.TIME)));
  }

  @Override
  public void watchStates(Routine routine, Inputs inputs) {
    Stage stage = new Stage(build, routine, inputs);
    if (adaptive) {
      stage.once(
          site -> List.of(pace, met).forEach(buffer -> site.store(buffer, site.constant(0))));
      stage.flush();
    }
    for (Variable variable : build.model().variables()) {
      if (variable.role() != Variable.Role.TANGENT) {
        Expr overflow = number(new Cause(variable, false, null, Expr.NULL));
        stage.each(
            variable.domain(),
            site -> {
              if (adaptive) {
                notePace(site, variable, site.value(overflow));
              } else {
                note(site, checked(site, variable), site.value(overflow), false);
              }
            });
      }
    }
    stage.flush();
  }

  private void notePace(Site site, Variable variable, Value number) {
    Value rate = site.value(variable.rate()).abs();
    Value own =
        variable.role() == Variable.Role.LOGARITHM
            ? rate
            : rate.over(site.value(variable.reference()).abs());
    Value most = site.pass().latest(pace.at());
    site.store(pace, most.ifLess(own, own, most));
    site.store(fastest, most.ifLess(own, number, site.pass().latest(fastest.at())));
  }

  /** A state as it is stored, or NaN if it is a logarithm of more than a double holds. */
  public static Value checked(Site site, Variable variable) {
    Value state = site.value(variable.reference());
    return variable.role() == Variable.Role.LOGARITHM
        ? state.ifLess(LARGEST_LOGARITHM, state, site.constant(Double.NaN))
        : state;
  }

  /**
   * When, where and why a lane went wrong, and what usually helps.
   *
   * @param collapse how its adaptive steps ended, if they did
   */
  public Optional<String> reason(Group group, int lane, @Nullable Failure collapse) {
    int number = (int) group.get(cause, 0, lane);
    double when = group.get(time, 0, lane);
    if (number > 0) {
      Cause found = causes.get(number - 1);
      if (collapse == null
          || found.initial()
          || (found.hazard() != null
              && Math.abs(when - collapse.time()) <= NEAR * (when + build.clock().interval()))) {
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
                + ". If it should stay finite, check its equation, or try rk4 with a small step");
  }

  private String describe(Cause found, double when) {
    boolean flow = !build.model().isMap();
    String name = found.variable().name();
    String at = "at t = " + Numbers.rounded(when, 8) + ", ";
    Hazard hazard = found.hazard();
    if (hazard == null) {
      return at
          + name
          + " overflows the range of numbers. "
          + (found.initial()
              ? "Check its initial value"
              : flow
                  ? "Try a smaller step; if the time stays the same, the solution itself blows up"
                  : "The map itself runs away; check its parameters and initial values");
    }
    String argument = found.node().arg(0).toString();
    boolean atEnd = when >= build.clock().timeOfStep(build.clock().steps()) * (1 - 1e-12);
    return at
        + (found.initial() ? "the initial value of " : "the equation of ")
        + name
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
