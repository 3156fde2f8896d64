package org.manyfold.infer;

import java.io.Serializable;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.DoubleBinaryOperator;
import org.manyfold.expr.Evaluator;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.expr.TimeReduction;

/**
 * The two values between which a measure lies. If it takes no others, its mean is a probability in
 * disguise, and a spread of zero does not make it certain.
 *
 * @param certain whether the measure's formula says so; if not, both values have to be seen
 */
record Indicator(double low, double high, boolean certain) implements Serializable {
  private static final Indicator UNKNOWN = new Indicator(0, 1, false);

  static Indicator of(Expr e, Evaluator point) {
    if (Op.LOGICAL.contains(e.op())) {
      return new Indicator(0, 1, true);
    }
    if (e.isConstant()) {
      return e.free().isEmpty() ? between(point.value(e), point.value(e)) : UNKNOWN;
    }
    return switch (e.op()) {
      case TIME_REDUCTION -> TimeReduction.of(e).keepsRange() ? of(e.arg(0), point) : UNKNOWN;
      case SPACE_MEAN, SPACE_MIN, SPACE_MAX, PROBE, WINDOW_MEAN -> of(e.arg(0), point);
      case SIGN -> between(-1, 1);
      case IF -> of(e.arg(1), point).or(of(e.arg(2), point));
      case ADD -> of(e.arg(0), point).join(of(e.arg(1), point), Double::sum);
      case SUBTRACT -> of(e.arg(0), point).join(of(e.arg(1), point), (a, b) -> a - b);
      case MULTIPLY -> of(e.arg(0), point).join(of(e.arg(1), point), (a, b) -> a * b);
      case DIVIDE ->
          e.arg(1).isConstant()
              ? of(e.arg(0), point).join(of(e.arg(1), point), (a, b) -> a / b)
              : UNKNOWN;
      default -> UNKNOWN;
    };
  }

  private static Indicator between(double... values) {
    DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
    return Double.isFinite(range.getSum())
        ? new Indicator(range.getMin(), range.getMax(), true)
        : UNKNOWN;
  }

  private Indicator join(Indicator other, DoubleBinaryOperator rule) {
    return certain && other.certain
        ? between(
            rule.applyAsDouble(low, other.low),
            rule.applyAsDouble(low, other.high),
            rule.applyAsDouble(high, other.low),
            rule.applyAsDouble(high, other.high))
        : UNKNOWN;
  }

  private Indicator or(Indicator other) {
    return certain && other.certain ? between(low, high, other.low, other.high) : UNKNOWN;
  }
}
