package org.manyfold.expr;

import static org.manyfold.expr.Algebra.add;
import static org.manyfold.expr.Algebra.choose;
import static org.manyfold.expr.Algebra.divide;
import static org.manyfold.expr.Algebra.multiply;
import static org.manyfold.expr.Algebra.negate;
import static org.manyfold.expr.Algebra.subtract;

import java.util.HashMap;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * The derivative of an expression along a direction in state space. Unlike a Jacobian it is about
 * as large as the expression, and it passes through sums and spatial operators.
 */
public final class Derivative {
  private final Op variables;
  private final UnaryOperator<Expr> direction;
  private final Map<Expr, Expr> done = new HashMap<>();

  private Derivative(Op variables, UnaryOperator<Expr> direction) {
    this.variables = variables;
    this.direction = direction;
  }

  /**
   * Differentiates.
   *
   * @param direction the component of the direction for each reference to a state
   */
  public static Expr along(Expr e, UnaryOperator<Expr> direction) {
    return new Derivative(Op.STATE, direction).of(e);
  }

  /** Differentiates along a direction in another kind of leaf than the states. */
  public static Expr along(Op leaves, Expr e, UnaryOperator<Expr> direction) {
    return new Derivative(leaves, direction).of(e);
  }

  /** The partial derivative with respect to one leaf. */
  public static Expr partial(Expr e, Expr leaf) {
    return new Derivative(leaf.op(), other -> other.equals(leaf) ? Expr.ONE : Expr.ZERO).of(e);
  }

  private Expr of(Expr e) {
    if (!e.contains(variables)) {
      return Expr.ZERO;
    }
    Expr result = done.get(e);
    if (result == null) {
      result = e.op() == variables ? direction.apply(e) : differentiate(e, e.arg(0));
      done.put(e, result);
    }
    return result;
  }

  private Expr differentiate(Expr e, Expr a) {
    Expr b = e.args().size() > 1 ? e.arg(1) : Expr.NULL;
    return switch (e.op()) {
      case ADD -> add(of(a), of(b));
      case SUBTRACT -> subtract(of(a), of(b));
      case NEGATE -> negate(of(a));
      case MULTIPLY -> add(multiply(of(a), b), multiply(a, of(b)));
      case DIVIDE -> divide(subtract(of(a), multiply(e, of(b))), b);
      case POWER ->
          add(unlessStill(of(a), slopeOfPower(a, b)), multiply(of(b), multiply(e, Algebra.log(a))));
      case FUNCTION -> e.function().chainRule().change(e, e.args().stream().map(this::of).toList());
      case LOOKUP ->
          DataSeries.part(e) == DataSeries.Part.VALUE && !e.series().jumps()
              ? multiply(e.series().at(a, DataSeries.Part.SLOPE), of(a))
              : Expr.ZERO;
      case DELAYED ->
          e.value() == 0 ? multiply(Expr.of(Op.DELAYED, e.name(), 1, e.args()), of(a)) : Expr.ZERO;
      case ABS -> choose(Expr.of(Op.LESS, a, Expr.ZERO), negate(of(a)), of(a));
      case MOD -> subtract(of(a), multiply(of(b), Expr.of(Op.FLOOR, divide(a, b))));
      case MIN -> choose(Expr.of(Op.LESS, a, b), of(a), of(b));
      case MAX -> choose(Expr.of(Op.LESS, b, a), of(a), of(b));
      case IF -> choose(a, of(b), of(e.arg(2)));
      case SUM -> Algebra.sum(a, of(b));
      case SPACE_MEAN -> of(a).is(0) ? Expr.ZERO : e.withArg(0, of(a));
      case LAPLACIAN, GRADIENT, NEIGHBOUR, PROBE ->
          of(a).is(0) && of(b).is(0)
              ? Expr.ZERO
              : e.withArg(0, of(a)).withArg(1, b.equals(Expr.NULL) ? b : of(b));
      case SPACE_MIN, SPACE_MAX -> whereAttained(e, of(a));
      case LESS, AT_MOST, EQUAL, UNEQUAL, AND, OR, NOT, SIGN, FLOOR -> Expr.ZERO;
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
          STORED,
          VARIATE,
          FMA,
          WINDOW_MEAN,
          TIME_REDUCTION,
          STATISTIC ->
          throw new IllegalStateException("no derivative through " + e.op());
    };
  }

  private static Expr slopeOfPower(Expr base, Expr exponent) {
    return multiply(exponent, Expr.of(Op.POWER, base, subtract(exponent, Expr.ONE)));
  }

  /** A root is infinitely steep at zero, where noise that scales with it does not move it. */
  static Expr unlessStill(Expr change, Expr slope) {
    return choose(Expr.of(Op.EQUAL, change, Expr.ZERO), Expr.ZERO, multiply(change, slope));
  }

  private static Expr whereAttained(Expr extreme, Expr change) {
    Expr here = Expr.of(Op.EQUAL, extreme.arg(0), extreme);
    return divide(Expr.of(Op.SPACE_MEAN, multiply(here, change)), Expr.of(Op.SPACE_MEAN, here));
  }
}
