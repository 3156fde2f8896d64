package org.manyfold.crossing;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.lower.ElementEmitter;
import org.manyfold.simd.Value;

/** Finds when, within the last step, a condition held. */
public final class CrossingFinder {
  /** The two sides of an equality place one crossing, and may round it differently. */
  private static final double SLACK = 1e-9;

  /**
   * The part of the step in which a condition held, in shares of it.
   *
   * @param enter infinite if it never did
   * @param margin the number, from 1, of the margin whose crossing made it true; 0 if none did
   */
  public record Passage(Value enter, Value leave, Value margin) {}

  /** A comparison as something that moves, and a constant that it has to rise or fall to. */
  private record Approach(Expr moving, Expr level, boolean upper) {
    static Approach of(Expr small, Expr large) {
      return large.isConstant()
          ? new Approach(small, large, false)
          : small.isConstant()
              ? new Approach(large, small, true)
              : new Approach(Algebra.subtract(large, small), Expr.ZERO, true);
    }
  }

  private final ElementEmitter at;
  private final StepInterpolant path;
  private final Value seen;

  /** The number of a margin whose crossing does not count, or 0. */
  private @Nullable Value ignored;

  private final List<Expr> margins = new ArrayList<>();

  /** Where {@code seen} is 0 there was no step, and only the present counts. */
  public CrossingFinder(ElementEmitter at, StepInterpolant path, Value seen) {
    this.at = at;
    this.path = path;
    this.seen = seen;
  }

  /** For each comparison met so far, what is positive while it holds. */
  public List<Expr> margins() {
    return List.copyOf(margins);
  }

  public Passage of(Expr condition) {
    Passage passage = of(condition, true);
    Value never = at.constant(Double.POSITIVE_INFINITY);
    // What holds at the sample counts, whatever was made of the way there.
    Value atSample = at.select(condition, at.constant(1), never);
    return new Passage(
        seen.ifZero(atSample, passage.enter().min(atSample)),
        passage.leave(),
        seen.ifZero(at.constant(0), passage.margin()));
  }

  /** As {@link #of}, but where a margin is named, the first passage by any other. */
  public Passage besides(Expr condition, Value margin) {
    ignored = margin;
    Passage other = of(condition, true);
    Value atEnd =
        margin.ifZero(
            at.select(condition, at.constant(1), at.constant(Double.POSITIVE_INFINITY)),
            other.enter());
    return new Passage(other.enter().min(atEnd), other.leave(), other.margin());
  }

  /** 1 if the condition may have held, and else 0. That costs less than to find out when. */
  public Value mayHold(Expr condition) {
    return mayHold(condition, true);
  }

  private Value mayHold(Expr e, boolean wanted) {
    if (e.op() == Op.NOT) {
      return mayHold(e.arg(0), !wanted);
    }
    if (e.op() == Op.AND || e.op() == Op.OR) {
      Value a = mayHold(e.arg(0), wanted);
      Value b = mayHold(e.arg(1), wanted);
      return (e.op() == Op.AND) == wanted ? a.times(b) : a.ifZero(b, a);
    }
    Value one = at.constant(1);
    if (e.isConstant()
        || (e.op() != Op.LESS && e.op() != Op.AT_MOST)
        || e.args().stream().anyMatch(StepInterpolant::jumps)) {
      return of(e, wanted).enter().ifAtMost(one, one, at.constant(0));
    }
    Approach approach = Approach.of(e.arg(wanted ? 0 : 1), e.arg(wanted ? 1 : 0));
    return path.mayReach(approach.moving(), approach.level(), approach.upper())
        .orElseGet(
            () -> {
              Value extreme = path.extreme(approach.moving(), approach.upper());
              Value level = at.value(approach.level());
              // So written that a value that is not finite counts.
              Value sound =
                  extreme.fma(0, approach.upper() ? level.minus(extreme) : extreme.minus(level));
              return at.constant(0).ifLess(sound, at.constant(0), one);
            });
  }

  private Passage of(Expr e, boolean wanted) {
    if (e.op() == Op.NOT) {
      return of(e.arg(0), !wanted);
    }
    if (e.op() == Op.AND || e.op() == Op.OR) {
      Passage a = of(e.arg(0), wanted);
      Passage b = of(e.arg(1), wanted);
      return (e.op() == Op.AND) == wanted ? both(a, b) : either(a, b);
    }
    if (e.isConstant()
        || !Op.LOGICAL.contains(e.op())
        || e.args().stream().anyMatch(StepInterpolant::jumps)) {
      return atSamples(wanted ? Expr.of(Op.NOT, Expr.of(Op.NOT, e)) : Expr.of(Op.NOT, e));
    }
    Expr a = e.arg(0);
    Expr b = e.arg(1);
    if (e.op() == Op.EQUAL || e.op() == Op.UNEQUAL) {
      return (e.op() == Op.EQUAL) == wanted
          ? both(below(a, b, false), below(b, a, false))
          : either(below(a, b, true), below(b, a, true));
    }
    return wanted ? below(a, b, e.op() == Op.LESS) : below(b, a, e.op() != Op.LESS);
  }

  private Passage atSamples(Expr truth) {
    Value now = at.value(truth);
    Value never = at.constant(Double.POSITIVE_INFINITY);
    Value zero = at.constant(0);
    return new Passage(path.before(truth).ifZero(now.ifZero(never, now), zero), now, zero);
  }

  private Passage below(Expr small, Expr large, boolean strict) {
    Approach approach = Approach.of(small, large);
    boolean upper = approach.upper();
    Expr moving = approach.moving();
    Expr level = approach.level();
    Function<Value, Value> holds =
        value -> {
          Value low = upper ? at.value(level) : value;
          Value high = upper ? value : at.value(level);
          return strict
              ? low.ifLess(high, at.constant(1), at.constant(0))
              : low.ifAtMost(high, at.constant(1), at.constant(0));
        };
    Value first = holds.apply(path.before(moving));
    Value arrival = path.arrival(moving, level, upper);
    Value enter =
        first.ifZero(
            holds
                .apply(path.extreme(moving, upper))
                .ifZero(at.constant(Double.POSITIVE_INFINITY), arrival),
            at.constant(0));
    Value leave =
        holds.apply(at.value(moving)).ifZero(path.departure(moving, level, upper), at.constant(1));
    Expr margin = Algebra.subtract(large, small);
    if (!margins.contains(margin)) {
      margins.add(margin);
    }
    Value number = at.constant(margins.indexOf(margin) + 1.0);
    return new Passage(
        ignored == null
            ? enter
            : ignored.ifEqual(number, at.constant(Double.POSITIVE_INFINITY), enter),
        leave,
        first.ifZero(number, at.constant(0)));
  }

  private Passage both(Passage a, Passage b) {
    Value enter = a.enter().max(b.enter());
    Value leave = a.leave().min(b.leave());
    return new Passage(
        enter.ifAtMost(leave.plus(SLACK), enter, at.constant(Double.POSITIVE_INFINITY)),
        leave,
        a.enter().ifLess(b.enter(), b.margin(), a.margin()));
  }

  private Passage either(Passage a, Passage b) {
    Value last = at.constant(1);
    return new Passage(
        a.enter().min(b.enter()),
        a.enter()
            .ifAtMost(
                last, b.enter().ifAtMost(last, a.leave().max(b.leave()), a.leave()), b.leave()),
        b.enter().ifLess(a.enter(), b.margin(), a.margin()));
  }
}
