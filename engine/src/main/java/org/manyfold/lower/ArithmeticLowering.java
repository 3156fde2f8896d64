package org.manyfold.lower;

import java.util.OptionalDouble;
import java.util.function.IntFunction;
import org.manyfold.expr.Evaluator;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.simd.Elementary;
import org.manyfold.simd.Value;

/** The operators and mathematical functions, in lanes. They agree with {@link Evaluator}. */
final class ArithmeticLowering {
  private static final int LARGEST_MULTIPLIED_POWER = 16;

  private ArithmeticLowering() {}

  static Value value(ElementEmitter at, Expr e) {
    IntFunction<Value> arg = i -> at.value(e.arg(i));
    return switch (e.op()) {
      case ADD -> arg.apply(0).plus(arg.apply(1));
      case SUBTRACT -> arg.apply(0).minus(arg.apply(1));
      case MULTIPLY -> arg.apply(0).times(arg.apply(1));
      case DIVIDE -> arg.apply(0).over(arg.apply(1));
      case POWER -> power(at, arg.apply(0), e.arg(1));
      case NEGATE -> arg.apply(0).negate();
      case FMA -> arg.apply(0).fma(arg.apply(1), arg.apply(2));
      case LESS, AT_MOST, EQUAL, UNEQUAL, AND, OR, NOT ->
          select(at, e, at.constant(1), at.constant(0));
      case IF -> choose(at, e);
      case MIN -> arg.apply(0).min(arg.apply(1));
      case MAX -> arg.apply(0).max(arg.apply(1));
      case ABS -> arg.apply(0).abs();
      case SIGN -> sign(arg.apply(0));
      case FLOOR -> Elementary.floor(arg.apply(0));
      case MOD -> mod(arg.apply(0), arg.apply(1));
      case FUNCTION -> e.function().lanes().apply(arg.apply(0), arg.apply(e.args().size() - 1));
      case NUMBER,
          PARAMETER,
          SWEPT,
          INDEX,
          AXIS,
          TABLE,
          ELEMENT,
          TIME,
          STATE,
          DELAYED,
          WHITE,
          COLOURED,
          DRAW,
          STORED,
          VARIATE,
          LOOKUP,
          SUM,
          LAPLACIAN,
          GRADIENT,
          NEIGHBOUR,
          PROBE,
          SPACE_MEAN,
          SPACE_MIN,
          SPACE_MAX,
          WINDOW_MEAN,
          TIME_REDUCTION,
          STATISTIC ->
          throw new IllegalStateException("not arithmetic: " + e.op());
    };
  }

  private static Value choose(ElementEmitter at, Expr e) {
    OptionalDouble settled = at.literal(e.arg(0));
    return settled.isPresent()
        ? at.value(e.arg(Evaluator.holds(settled.getAsDouble()) ? 1 : 2))
        : select(at, e.arg(0), at.value(e.arg(1)), at.value(e.arg(2)));
  }

  static Value select(ElementEmitter at, Expr condition, Value then, Value otherwise) {
    IntFunction<Value> side = i -> at.value(condition.arg(i));
    return switch (condition.isConstant() ? Op.NUMBER : condition.op()) {
      case LESS -> side.apply(0).ifLess(side.apply(1), then, otherwise);
      case AT_MOST -> side.apply(0).ifAtMost(side.apply(1), then, otherwise);
      case EQUAL -> side.apply(0).ifEqual(side.apply(1), then, otherwise);
      case UNEQUAL ->
          side.apply(0)
              .ifLess(side.apply(1), then, side.apply(1).ifLess(side.apply(0), then, otherwise));
      case AND ->
          select(at, condition.arg(0), select(at, condition.arg(1), then, otherwise), otherwise);
      case OR -> select(at, condition.arg(0), then, select(at, condition.arg(1), then, otherwise));
      case NOT -> select(at, condition.arg(0), otherwise, then);
      default -> at.constant(0).ifLess(at.value(condition).abs(), then, otherwise);
    };
  }

  private static Value mod(Value a, Value b) {
    return a.minus(b.times(Elementary.floor(a.over(b))));
  }

  private static Value sign(Value x) {
    return x.ifLess(0, x.constant(-1), x.constant(0).ifLess(x, x.constant(1), x));
  }

  private static Value power(ElementEmitter at, Value base, Expr exponent) {
    double n = at.literal(exponent).orElse(Double.NaN);
    if (n == 0.5) {
      return base.sqrt();
    }
    if (n == Math.rint(n) && Math.abs(n) <= LARGEST_MULTIPLIED_POWER) {
      Value product = multiplied(base, (int) Math.abs(n));
      return n < 0 ? at.constant(1).over(product) : product;
    }
    boolean fraction = Double.isFinite(n) && n != Math.rint(n);
    return fraction
        ? Elementary.powOfMagnitude(base, at.constant(n))
        : Elementary.pow(base, at.value(exponent));
  }

  private static Value multiplied(Value base, int n) {
    if (n <= 1) {
      return n == 1 ? base : base.constant(1);
    }
    Value half = multiplied(base, n / 2);
    return n % 2 == 0 ? half.times(half) : half.times(half).times(base);
  }
}
