package org.manyfold.lower;

import java.util.OptionalDouble;
import java.util.function.IntFunction;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.expr.Scope;
import org.manyfold.lanes.Elementary;
import org.manyfold.lanes.Value;

/** The operators and mathematical functions, in lanes. They agree with {@link Scope}. */
final class Arithmetic {
  private static final int LARGEST_MULTIPLIED_POWER = 16;

  private Arithmetic() {}

  static Value value(Site site, Expr e) {
    IntFunction<Value> arg = i -> site.value(e.arg(i));
    return switch (e.op()) {
      case ADD -> arg.apply(0).plus(arg.apply(1));
      case SUBTRACT -> arg.apply(0).minus(arg.apply(1));
      case MULTIPLY -> arg.apply(0).times(arg.apply(1));
      case DIVIDE -> arg.apply(0).over(arg.apply(1));
      case POWER -> power(site, arg.apply(0), e.arg(1));
      case NEGATE -> arg.apply(0).negate();
      case FMA -> arg.apply(0).fma(arg.apply(1), arg.apply(2));
      case LESS, AT_MOST, EQUAL, UNEQUAL, AND, OR, NOT ->
          select(site, e, site.constant(1), site.constant(0));
      case IF -> choose(site, e);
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
          WHITE,
          COLOURED,
          DRAW,
          SUM,
          LAPLACIAN,
          GRADIENT,
          PROBE,
          SPACE_MEAN,
          SPACE_MIN,
          SPACE_MAX,
          WINDOW_MEAN,
          WATCH,
          STATISTIC ->
          throw new IllegalStateException("not arithmetic: " + e.op());
    };
  }

  private static Value choose(Site site, Expr e) {
    OptionalDouble settled = site.literal(e.arg(0));
    return settled.isPresent()
        ? site.value(e.arg(Scope.holds(settled.getAsDouble()) ? 1 : 2))
        : select(site, e.arg(0), site.value(e.arg(1)), site.value(e.arg(2)));
  }

  static Value select(Site site, Expr condition, Value then, Value otherwise) {
    IntFunction<Value> side = i -> site.value(condition.arg(i));
    return switch (condition.isConstant() ? Op.NUMBER : condition.op()) {
      case LESS -> side.apply(0).ifLess(side.apply(1), then, otherwise);
      case AT_MOST -> side.apply(0).ifAtMost(side.apply(1), then, otherwise);
      case EQUAL -> side.apply(0).ifEqual(side.apply(1), then, otherwise);
      case UNEQUAL ->
          side.apply(0)
              .ifLess(side.apply(1), then, side.apply(1).ifLess(side.apply(0), then, otherwise));
      case AND ->
          select(
              site, condition.arg(0), select(site, condition.arg(1), then, otherwise), otherwise);
      case OR ->
          select(site, condition.arg(0), then, select(site, condition.arg(1), then, otherwise));
      case NOT -> select(site, condition.arg(0), otherwise, then);
      default -> site.constant(0).ifLess(site.value(condition).abs(), then, otherwise);
    };
  }

  private static Value mod(Value a, Value b) {
    return a.minus(b.times(Elementary.floor(a.over(b))));
  }

  private static Value sign(Value x) {
    return x.ifLess(0, x.constant(-1), x.constant(0).ifLess(x, x.constant(1), x));
  }

  private static Value power(Site site, Value base, Expr exponent) {
    double n = site.literal(exponent).orElse(Double.NaN);
    if (n == 0.5) {
      return base.sqrt();
    }
    if (n == Math.rint(n) && Math.abs(n) <= LARGEST_MULTIPLIED_POWER) {
      Value product = multiplied(base, (int) Math.abs(n));
      return n < 0 ? site.constant(1).over(product) : product;
    }
    boolean fraction = Double.isFinite(n) && n != Math.rint(n);
    return fraction
        ? Elementary.powOfMagnitude(base, site.constant(n))
        : Elementary.pow(base, site.value(exponent));
  }

  private static Value multiplied(Value base, int n) {
    if (n <= 1) {
      return n == 1 ? base : base.constant(1);
    }
    Value half = multiplied(base, n / 2);
    return n % 2 == 0 ? half.times(half) : half.times(half).times(base);
  }
}
