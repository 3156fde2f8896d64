package org.manyfold.crossing;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Expr;
import org.manyfold.expr.MathFunction;
import org.manyfold.expr.Op;
import org.manyfold.lower.ElementEmitter;
import org.manyfold.model.Bound;
import org.manyfold.model.BrownianBridge;
import org.manyfold.model.Model;
import org.manyfold.model.Variable;
import org.manyfold.random.Variates;
import org.manyfold.simd.Value;

/**
 * What expressions did within a step: a Brownian bridge where noise shakes them, and else the cubic
 * through both ends and their slopes.
 */
public final class StepInterpolant {

  private static final Set<Op> LINEAR =
      Set.of(Op.ADD, Op.SUBTRACT, Op.NEGATE, Op.MULTIPLY, Op.DIVIDE);

  private final Model model;
  private final ElementEmitter at;
  private final Function<Expr, Value> atStart;
  private boolean drawsArrivals;
  private @Nullable Value overrun;
  private final Map<List<Object>, Value> extremes = new HashMap<>();
  private final Map<Expr, BrownianBridge> bridges = new HashMap<>();

  /** With an element at the end of the step, and the value of an expression at its start. */
  public StepInterpolant(Model model, ElementEmitter at, Function<Expr, Value> atStart) {
    this.atStart = atStart;

    this.at = at;
    this.model = model;
  }

  /**
   * Draws the time of a noisy arrival, in place of giving its usual one. The first of many arrivals
   * would else come too late.
   */
  public StepInterpolant drawingArrivals(boolean wanted) {
    drawsArrivals = wanted;
    return this;
  }

  /**
   * Follows a smooth path a moment beyond the end, so that rounding does not put off an arrival.
   */
  public StepInterpolant overrunning(Value moment) {
    overrun = moment;
    return this;
  }

  public static Value pick(boolean upper, Value a, Value b) {
    return upper ? a.max(b) : a.min(b);
  }

  /** Whether nothing is known of it between samples, as it changes by jumps. */
  public static boolean jumps(Expr e) {
    return !e.isConstant()
        && (e.op() == Op.WINDOW_MEAN
            || (e.op() == Op.LOOKUP && e.series().jumps())
            || Op.SWITCHES.contains(e.op())
            || Op.LOGICAL.contains(e.op())
            || ((e.containsAny(Op.SWITCHES)
                    || e.containsAny(Op.LOGICAL)
                    || e.contains(Op.WINDOW_MEAN)
                    || e.contains(Op.LOOKUP))
                && e.args().stream().anyMatch(StepInterpolant::jumps)));
  }

  public Value before(Expr e) {
    return e.isConstant() ? at.value(e) : atStart.apply(e);
  }

  private BrownianBridge bridge(Expr e) {
    return bridges.computeIfAbsent(e, unused -> new BrownianBridge(model, e));
  }

  /** The highest or lowest value, both ends included. */
  public Value extreme(Expr e, boolean upper) {
    List<Object> key = List.of(e, upper);
    Value extreme = extremes.get(key);
    if (extreme == null) {
      extreme = pick(upper, before(e), at.value(e));
      if (!e.isConstant() && !jumps(e)) {
        // Written so that a value inside that does not exist leaves the ends.
        Value inside = inside(e, upper);
        extreme =
            upper
                ? extreme.ifLess(inside, inside, extreme)
                : inside.ifLess(extreme, inside, extreme);
      }
      extremes.put(key, extreme);
    }
    return extreme;
  }

  /**
   * Goes into the functions that keep their order, so that a bridge is that of a state if it can.
   */
  private Value inside(Expr e, boolean upper) {
    List<Expr> moving = e.args().stream().filter(arg -> !arg.isConstant()).distinct().toList();
    Op op = e.op();
    if (op == Op.MIN || op == Op.MAX) {
      return pick(op == Op.MAX, extreme(e.arg(0), upper), extreme(e.arg(1), upper));
    }
    if (moving.size() != 1) {
      return limited(e, direct(e, upper));
    }
    Expr a = moving.get(0);
    if (e.calls(MathFunction.Shape.INCREASING)
        || (op == Op.ADD)
        || (op == Op.SUBTRACT && e.arg(1).isConstant())) {
      return applied(e, a, extreme(a, upper));
    }
    if (e.calls(MathFunction.Shape.DECREASING) || op == Op.NEGATE || op == Op.SUBTRACT) {
      return applied(e, a, extreme(a, !upper));
    }
    boolean power = op == Op.POWER && e.arg(1).isConstant();
    // Such as cosh, which is least at zero and grows to both sides.
    boolean valley =
        op == Op.ABS || (e.calls(MathFunction.Shape.EVEN) && !e.calls(MathFunction.Shape.WAVE));
    if (valley || op == Op.MULTIPLY || power || (op == Op.DIVIDE && e.arg(1).isConstant())) {
      Value low = extreme(a, false);
      Value high = extreme(a, true);
      Value ends = pick(upper, applied(e, a, low), applied(e, a, high));
      boolean turnsAtZero = valley || power || e.arg(0).equals(e.arg(1));
      return turnsAtZero
          ? pick(upper, ends, applied(e, a, low.max(at.constant(0)).min(high)))
          : ends;
    }
    return limited(e, direct(e, upper));
  }

  /**
   * 1 if a bridge may reach a level, and else 0. Empty unless the expression is itself taken as
   * one.
   */
  Optional<Value> mayReach(Expr e, Expr level, boolean upper) {
    if (!isOwnBridge(e)) {
      return Optional.empty();
    }
    Value zero = at.constant(0);
    UnaryOperator<Value> distance =
        value -> upper ? at.value(level).minus(value) : value.minus(at.value(level));
    Value first = distance.apply(before(e));
    Value product = first.ifLess(zero, zero, first.plus(first)).times(distance.apply(at.value(e)));
    return Optional.of(
        before(bridge(e).variance())
            .times(at.value(bridge(e).variate(upper)))
            .ifLess(product, zero, at.constant(1)));
  }

  private boolean isOwnBridge(Expr e) {
    return (e.op() == Op.STATE
            || (e.op() == Op.SUBTRACT && e.args().stream().noneMatch(Expr::isConstant)))
        && !bridge(e).variance().is(0);
  }

  private Value applied(Expr function, Expr argument, Value value) {
    return at.assuming(argument, value).value(function);
  }

  /** Keeps a value within what the expression can be. */
  private Value limited(Expr e, Value value) {
    Bound bound = e.op() == Op.STATE ? model.variable(e.name()).bound() : null;
    if (bound != null) {
      return value.max(at.value(bound.min())).min(at.value(bound.max()));
    }
    if (e.op() == Op.FUNCTION) {
      MathFunction.Range range = e.function().range();
      Value kept = Double.isFinite(range.min()) ? value.max(at.constant(range.min())) : value;
      return Double.isFinite(range.max()) ? kept.min(at.constant(range.max())) : kept;
    }
    return isNeverNegative(e) ? value.max(at.constant(0)) : value;
  }

  private boolean isNeverNegative(Expr e) {
    return switch (e.op()) {
      case ABS -> true;
      case FUNCTION -> e.function().range().min() >= 0;
      case NUMBER -> e.value() >= 0;
      case POWER -> e.arg(1).is(2);
      case MULTIPLY ->
          e.arg(0).equals(e.arg(1)) || e.args().stream().allMatch(this::isNeverNegative);
      case ADD, DIVIDE, SPACE_MEAN, SPACE_MIN, SPACE_MAX ->
          e.args().stream().allMatch(this::isNeverNegative);
      case SUM -> isNeverNegative(e.arg(1));
      case STATE ->
          Optional.ofNullable(model.variable(e.name()).bound())
              .filter(bound -> bound.min().is(0))
              .isPresent();
      default -> false;
    };
  }

  private Value direct(Expr e, boolean upper) {
    Value start = before(e);
    Value end = at.value(e);
    Expr variance = bridge(e).variance();
    if (!variance.is(0)) {
      Value overshoot =
          Variates.overshoot(
              end.minus(start), before(variance), at.value(bridge(e).variate(upper)));
      return overshoot.fma(upper ? 1 : -1, pick(upper, start, end));
    }
    return cubic(e, at.constant(0))
        .map(
            cubic ->
                withOverrun(
                    e, upper, isRoot(e) ? cubic.extremeOfRoot(upper) : cubic.extreme(upper)))
        .orElse(end);
  }

  private Value withOverrun(Expr e, boolean upper, Value extreme) {
    if (overrun == null) {
      return extreme;
    }
    Value beyond = at.value(model.change(e)).fma(overrun, at.value(e));
    return upper
        ? beyond.ifLess(extreme, extreme, beyond)
        : extreme.ifLess(beyond, extreme, beyond);
  }

  /** Whether it comes to a point at zero, as a distance does, so that no cubic follows it there. */
  private static boolean isRoot(Expr e) {
    return e.op() == Op.ABS
        || e.calls(MathFunction.Shape.ROOT)
        || (e.op() == Op.POWER && e.arg(1).is(0.5));
  }

  /** Of an expression less a level. Empty where its slope is not known. */
  private Optional<HermiteCubic> cubic(Expr e, Value level) {
    boolean smooth =
        !e.contains(Op.COLOURED)
            && !bridge(e).isRough()
            && !(e.contains(Op.DELAYED) && !model.noises().isEmpty())
            && e.find(Op.STATE).stream()
                .map(state -> model.variable(state.name()))
                .allMatch(Variable::followsItsRate);
    if (!smooth) {
      return Optional.empty();
    }
    Expr slope = Algebra.multiply(model.timing().step(), model.change(e));
    return Optional.of(
        HermiteCubic.through(
            model.scheme(),
            before(e).minus(level),
            at.value(e).minus(level),
            before(slope),
            at.value(slope)));
  }

  /**
   * The share of the step after which an expression first reaches a level, given that it does. By
   * reflection, a bridge covers the way to its extreme and back at an even pace on average. So a
   * nearer level is always reached sooner.
   *
   * @param upper whether it comes from below
   */
  public Value arrival(Expr e, Expr level, boolean upper) {
    Value usual = smoothCrossing(e, level).orElseGet(() -> share(e, level, upper, before(e)));
    if (!drawsArrivals || bridge(e).variance().is(0)) {
      return usual;
    }
    Value sd = before(bridge(e).variance()).sqrt();
    UnaryOperator<Value> distance = value -> value.minus(at.value(level)).abs().over(sd);
    Value drawn = HittingTime.draw(distance.apply(before(e)), distance.apply(at.value(e)));
    return drawn.ifAtMost(at.constant(1), drawn, usual);
  }

  /** The share of the step after which it is back for good, given that it is at the end. */
  public Value departure(Expr e, Expr level, boolean upper) {
    Value usual =
        smoothCrossing(e, level)
            .orElseGet(() -> at.constant(1).minus(share(e, level, upper, at.value(e))));
    if (!drawsArrivals || bridge(e).variance().is(0)) {
      return usual;
    }
    Value ahead = upper ? at.value(level).minus(before(e)) : before(e).minus(at.value(level));
    return at.constant(0).ifLess(ahead, usual.max(arrival(e, level, upper)), usual);
  }

  private Optional<Value> smoothCrossing(Expr e, Expr level) {
    return crossingOfRoot(e, level)
        .or(() -> cubic(e, at.value(level)).map(HermiteCubic::root))
        .map(this::withinStep);
  }

  /** Empty unless the expression is a root, apart from constant terms and factors. */
  private Optional<Value> crossingOfRoot(Expr e, Expr level) {
    if (isRoot(e)) {
      return cubic(e, at.constant(0)).map(cubic -> cubic.crossingOfRoot(at.value(level)));
    }
    List<Expr> moving = e.args().stream().filter(arg -> !arg.isConstant()).toList();
    if (moving.size() != 1
        || !LINEAR.contains(e.op())
        || (e.op() == Op.DIVIDE && !e.arg(1).isConstant())) {
      return Optional.empty();
    }
    int position = e.args().indexOf(moving.get(0));
    Expr atZero = e.withArg(position, Expr.ZERO);
    Expr gain =
        e.op() == Op.ADD || e.op() == Op.SUBTRACT
            ? Expr.number(e.op() == Op.SUBTRACT && position == 1 ? -1 : 1)
            : e.withArg(position, Expr.ONE);
    return crossingOfRoot(moving.get(0), Algebra.divide(Algebra.subtract(level, atZero), gain));
  }

  private Value share(Expr e, Expr level, boolean upper, Value from) {
    // A wall that has ended the path does not shorten the way that the noise was going.
    Value peak =
        e.op() == Op.STATE ? pick(upper, direct(e, upper), extreme(e, upper)) : extreme(e, upper);
    Value way = peak.minus(before(e)).abs().plus(peak.minus(at.value(e)).abs());
    return withinStep(from.minus(at.value(level)).abs().over(way));
  }

  private Value withinStep(Value share) {
    return share.ifLess(1, share.max(at.constant(0)), at.constant(1));
  }
}
