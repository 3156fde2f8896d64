package org.manyfold.expr;

import org.manyfold.input.Limits;

/**
 * Evaluates expressions one number at a time, given the values of their leaves. NaN stands for a
 * value that does not exist: arithmetic passes it on, and every comparison with it is false.
 */
@FunctionalInterface
public interface Scope {
  /**
   * The value of a node that arithmetic cannot give.
   *
   * @param scope the innermost scope, in which to evaluate the leaf's subscripts
   */
  double leaf(Expr leaf, Scope scope);

  /** The scope of constants at a point. */
  static Scope of(double... swept) {
    return (leaf, scope) -> {
      if (leaf.op() != Op.SWEPT) {
        throw new IllegalStateException(leaf + " is not a constant");
      }
      return swept[(int) leaf.value()];
    };
  }

  default Scope with(Expr variable, double value) {
    return (leaf, scope) -> leaf.equals(variable) ? value : leaf(leaf, scope);
  }

  static boolean holds(double condition) {
    return Math.abs(condition) > 0;
  }

  default double value(Expr e) {
    return switch (e.op()) {
      case NUMBER -> e.value();
      case PARAMETER -> value(e.arg(0));
      case ELEMENT -> element(e);
      case SUM -> sum(e.arg(0), e.arg(1));
      case IF -> value(e.arg(holds(value(e.arg(0))) ? 1 : 2));
      case ADD,
          SUBTRACT,
          MULTIPLY,
          DIVIDE,
          POWER,
          LESS,
          AT_MOST,
          EQUAL,
          UNEQUAL,
          AND,
          OR,
          MIN,
          MAX,
          MOD ->
          binary(e.op(), value(e.arg(0)), value(e.arg(1)));
      case NEGATE, NOT, ABS, SIGN, FLOOR, SQRT, EXP, LOG, LOG10, SIN, COS, TAN, TANH ->
          unary(e.op(), value(e.arg(0)));
      default -> leaf(e, this);
    };
  }

  private double element(Expr e) {
    Expr table = e.arg(0);
    double position = value(e.arg(1)) - 1;
    if (e.args().size() > 2) {
      position = position * table.value() + value(e.arg(2)) - 1;
    }
    boolean inRange = position >= 0 && position < table.args().size();
    return inRange ? value(table.arg((int) position)) : Double.NaN;
  }

  private double sum(Expr index, Expr term) {
    double size = value(index.arg(0));
    double sum = size <= Limits.INDEX_SIZE ? 0 : Double.NaN;
    for (int i = 1; i <= size && !Double.isNaN(sum); i++) {
      sum += with(index, i).value(term);
    }
    return sum;
  }

  private static double binary(Op op, double a, double b) {
    return switch (op) {
      case ADD -> a + b;
      case SUBTRACT -> a - b;
      case MULTIPLY -> a * b;
      case DIVIDE -> a / b;
      case POWER -> power(a, b);
      case LESS -> a < b ? 1 : 0;
      case AT_MOST -> a <= b ? 1 : 0;
      case EQUAL -> a == b ? 1 : 0;
      case UNEQUAL -> a < b || a > b ? 1 : 0;
      case AND -> holds(a) && holds(b) ? 1 : 0;
      case OR -> holds(a) || holds(b) ? 1 : 0;
      case MIN -> Math.min(a, b);
      case MAX -> Math.max(a, b);
      default -> a - b * Math.floor(a / b);
    };
  }

  /** Makes {@code 10^-6} the same number as {@code 1e-6}. */
  private static double power(double base, double exponent) {
    boolean decimal = base == 10 && exponent == Math.rint(exponent) && Math.abs(exponent) < 400;
    return decimal ? Double.parseDouble("1e" + (int) exponent) : StrictMath.pow(base, exponent);
  }

  private static double unary(Op op, double x) {
    return switch (op) {
      case NEGATE -> -x;
      case NOT -> holds(x) ? 0 : 1;
      case ABS -> Math.abs(x);
      case SIGN -> Math.signum(x);
      case FLOOR -> Math.floor(x);
      case SQRT -> Math.sqrt(x);
      case EXP -> StrictMath.exp(x);
      case LOG -> StrictMath.log(x);
      case LOG10 -> StrictMath.log10(x);
      case SIN -> StrictMath.sin(x);
      case COS -> StrictMath.cos(x);
      case TAN -> StrictMath.tan(x);
      default -> StrictMath.tanh(x);
    };
  }
}
