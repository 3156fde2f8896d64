package org.manyfold.kernel;

import java.util.function.UnaryOperator;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;

/** The ways in which an operation on finite numbers gives one that is not. */
enum Hazard {
  ROOT("takes the root of a negative number"),
  POWER("takes a fractional power of a negative number"),
  LOGARITHM("takes the logarithm of a number that is not positive"),
  DIVISION("divides by zero");

  private final String phrase;

  Hazard(String phrase) {
    this.phrase = phrase;
  }

  /** The condition under which a node has this fault; zero if it cannot. */
  Expr condition(Expr e) {
    Op op = e.op();
    UnaryOperator<Expr> negative = a -> Expr.of(Op.LESS, a, Expr.ZERO);
    UnaryOperator<Expr> zero = a -> Expr.of(Op.EQUAL, a, Expr.ZERO);
    return switch (this) {
      case ROOT -> op == Op.SQRT ? negative.apply(e.arg(0)) : Expr.ZERO;
      case POWER ->
          op == Op.POWER
              ? Expr.of(
                  Op.AND,
                  negative.apply(e.arg(0)),
                  Expr.of(Op.LESS, Expr.of(Op.FLOOR, e.arg(1)), e.arg(1)))
              : Expr.ZERO;
      case LOGARITHM ->
          op == Op.LOG || op == Op.LOG10 ? Expr.of(Op.AT_MOST, e.arg(0), Expr.ZERO) : Expr.ZERO;
      case DIVISION ->
          op == Op.DIVIDE || op == Op.MOD
              ? zero.apply(e.arg(1))
              : op == Op.POWER
                  ? Expr.of(Op.AND, zero.apply(e.arg(0)), negative.apply(e.arg(1)))
                  : Expr.ZERO;
    };
  }

  String phrase() {
    return phrase;
  }

  /** What usually helps in an equation. */
  String remedy(Expr e, boolean flow, boolean atEnd) {
    String argument = e.arg(0).toString().length() <= 30 ? e.arg(0).toString() : "...";
    String overshoot = flow ? "If a step has overshot zero, " : "If that should count as zero, ";
    return switch (this) {
      case ROOT -> overshoot + "write sqrt(max(" + argument + ", 0))";
      case POWER -> overshoot + "take the power of max(" + argument + ", 0)";
      case LOGARITHM ->
          flow
              ? overshoot + "list the state under positive, or use a smaller step"
              : "Keep its argument above zero";
      case DIVISION ->
          flow && atEnd
              ? "The equation is singular at the end time: end a step earlier, or use scheme:"
                  + " euler, which looks only at the start of a step"
              : "Say with if() what it should be there, or start away from that point";
    };
  }
}
