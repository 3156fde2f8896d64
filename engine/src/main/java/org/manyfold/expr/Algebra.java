package org.manyfold.expr;

import java.util.List;

/** Builds expressions, dropping zeros and ones. The user's own arithmetic stays as written. */
public final class Algebra {
  private Algebra() {}

  public static Expr add(Expr a, Expr b) {
    if (a.is(0) || b.is(0)) {
      return a.is(0) ? b : a;
    }
    return Expr.of(Op.ADD, a, b);
  }

  public static Expr subtract(Expr a, Expr b) {
    if (a.is(0) || b.is(0)) {
      return b.is(0) ? a : negate(b);
    }
    return Expr.of(Op.SUBTRACT, a, b);
  }

  public static Expr negate(Expr a) {
    return a.is(0) ? a : Expr.of(Op.NEGATE, a);
  }

  public static Expr multiply(Expr a, Expr b) {
    if (a.is(0) || b.is(1)) {
      return a;
    }
    return b.is(0) || a.is(1) ? b : Expr.of(Op.MULTIPLY, a, b);
  }

  public static Expr multiply(double a, Expr b) {
    return multiply(Expr.number(a), b);
  }

  public static Expr divide(Expr a, Expr b) {
    return a.is(0) || b.is(1) ? a : Expr.of(Op.DIVIDE, a, b);
  }

  public static Expr abs(Expr a) {
    return Expr.of(Op.ABS, a);
  }

  public static Expr square(Expr a) {
    return multiply(a, a);
  }

  public static Expr choose(Expr condition, Expr then, Expr otherwise) {
    return then.equals(otherwise) || condition.is(0)
        ? otherwise
        : Expr.of(Op.IF, condition, then, otherwise);
  }

  public static Expr sum(Expr index, Expr term) {
    return term.is(0) ? term : Expr.of(Op.SUM, index, term);
  }

  /** The size that an expression would have if none of its terms cancelled. */
  public static Expr magnitude(Expr e) {
    return Rewriter.rewrite(
        e,
        node ->
            switch (node.isConstant() ? Op.NUMBER : node.op()) {
              case ADD, MULTIPLY, FMA, ABS, SPACE_MEAN -> null;
              case FUNCTION -> node.calls(MathFunctions.SQRT) ? null : Expr.of(Op.ABS, node);
              case SUBTRACT -> add(magnitude(node.arg(0)), magnitude(node.arg(1)));
              case NEGATE -> magnitude(node.arg(0));
              case SUM -> sum(node.arg(0), magnitude(node.arg(1)));
              case DIVIDE -> divide(magnitude(node.arg(0)), Expr.of(Op.ABS, node.arg(1)));
              default -> Expr.of(Op.ABS, node);
            });
  }

  /** Undoes an exponential, so that the logarithm of a density below 1e-308 is still exact. */
  public static Expr log(Expr a) {
    return a.calls(MathFunctions.EXP) ? a.arg(0) : MathFunctions.LOG.of(a);
  }

  /** {@code e / factor}, with the factor cancelled wherever it occurs, as it may round to zero. */
  public static Expr cancel(Expr e, Expr factor) {
    if (e.equals(factor)) {
      return Expr.ONE;
    }
    if (!mentions(e, factor)) {
      return divide(e, factor);
    }
    return switch (e.op()) {
      case ADD -> add(cancel(e.arg(0), factor), cancel(e.arg(1), factor));
      case SUBTRACT -> subtract(cancel(e.arg(0), factor), cancel(e.arg(1), factor));
      case NEGATE -> negate(cancel(e.arg(0), factor));
      case DIVIDE -> divide(cancel(e.arg(0), factor), e.arg(1));
      case IF -> choose(e.arg(0), cancel(e.arg(1), factor), cancel(e.arg(2), factor));
      case SUM ->
          factor.free().contains(e.arg(0))
              ? divide(e, factor)
              : sum(e.arg(0), cancel(e.arg(1), factor));
      case MULTIPLY ->
          divides(factor, e.arg(0)) || !divides(factor, e.arg(1))
              ? multiply(cancel(e.arg(0), factor), e.arg(1))
              : multiply(e.arg(0), cancel(e.arg(1), factor));
      case POWER ->
          divides(factor, e.arg(0))
              ? multiply(
                  cancel(e.arg(0), factor),
                  Expr.of(Op.POWER, e.arg(0), subtract(e.arg(1), Expr.ONE)))
              : divide(e, factor);
      default -> divide(e, factor);
    };
  }

  private static boolean mentions(Expr e, Expr part) {
    return e.find(part.op()).contains(part);
  }

  private static boolean divides(Expr factor, Expr e) {
    return e.equals(factor)
        || e.is(0)
        || switch (e.op()) {
          case ADD, SUBTRACT -> divides(factor, e.arg(0)) && divides(factor, e.arg(1));
          case MULTIPLY -> divides(factor, e.arg(0)) || divides(factor, e.arg(1));
          case NEGATE, DIVIDE, POWER -> divides(factor, e.arg(0));
          case IF -> divides(factor, e.arg(1)) && divides(factor, e.arg(2));
          case SUM -> divides(factor, e.arg(1));
          default -> false;
        };
  }

  /** A difference of constants as on paper, where 2020.3 - 2020 is 0.3. */
  public static Expr decimalDifference(Expr a, Expr b) {
    return b.is(0) ? a : Expr.named(Op.SUBTRACT, "in decimal", List.of(a, b));
  }
}
