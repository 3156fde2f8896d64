package org.manyfold.expr;

import java.util.List;
import java.util.function.UnaryOperator;

/**
 * A way in which an operation on finite numbers gives one that is not.
 *
 * @param condition under which a node has this fault
 * @param phrase follows "the equation of x"
 */
public record Hazard(UnaryOperator<Expr> condition, String phrase, Remedy remedy)
    implements MathFunction.Trait {
  /** Says what usually helps in an equation. */
  @FunctionalInterface
  public interface Remedy {
    String advise(String argument, boolean flow, boolean atEndTime);
  }

  private static final String DIVIDES = "divides by zero";
  private static final String TAKES_LOGARITHM =
      "takes the logarithm of a number that is not positive";

  static final Hazard ROOT =
      new Hazard(
          e -> isNegative(e.arg(0)),
          "takes the root of a negative number",
          (x, flow, atEnd) -> overshoot(flow) + "write sqrt(max(" + x + ", 0))");
  static final Hazard LOGARITHM =
      new Hazard(
          e -> Expr.of(Op.AT_MOST, e.arg(0), Expr.ZERO),
          TAKES_LOGARITHM,
          (x, flow, atEnd) ->
              flow
                  ? overshoot(flow) + "list the state under positive, or use a smaller step"
                  : "Keep its argument above zero");
  static final Hazard LOGARITHM_OF_ONE_PLUS =
      new Hazard(
          e -> Expr.of(Op.AT_MOST, e.arg(0), Expr.number(-1)),
          TAKES_LOGARITHM,
          (x, flow, atEnd) -> "Keep its argument above -1");
  static final Hazard ARC =
      new Hazard(
          e -> Expr.of(Op.LESS, Expr.ONE, Expr.of(Op.ABS, e.arg(0))),
          "takes the angle of a number outside -1 to 1",
          (x, flow, atEnd) -> "If that is an overshoot, take it of max(-1, min(" + x + ", 1))");
  static final Hazard GAMMA_POLE =
      new Hazard(
          e ->
              isZero(
                  Expr.of(
                      Op.SUBTRACT,
                      Expr.of(Op.MIN, Expr.of(Op.FLOOR, e.arg(0)), Expr.ZERO),
                      e.arg(0))),
          "meets a pole of the gamma function",
          (x, flow, atEnd) -> "Keep its argument above zero; log(n!) is lgamma(n + 1)");

  private static final Hazard FRACTIONAL_POWER =
      new Hazard(
          e ->
              Expr.of(
                  Op.AND,
                  isNegative(e.arg(0)),
                  Expr.of(Op.LESS, Expr.of(Op.FLOOR, e.arg(1)), e.arg(1))),
          "takes a fractional power of a negative number",
          (x, flow, atEnd) -> overshoot(flow) + "take the power of max(" + x + ", 0)");
  private static final Hazard DIVISION =
      new Hazard(e -> isZero(e.arg(1)), DIVIDES, (x, flow, atEnd) -> singular(flow && atEnd));
  private static final Hazard NEGATIVE_POWER =
      new Hazard(
          e -> Expr.of(Op.AND, isZero(e.arg(0)), isNegative(e.arg(1))), DIVIDES, DIVISION.remedy);

  private static final Hazard ARGUMENTS =
      new Hazard(
          Hazard::startsNull,
          "draws with an impossible argument",
          (x, flow, atEnd) ->
              "Keep a probability from 0 to 1, a number of trials whole, and all else from turning"
                  + " negative; the chance of an event at rate r is 1 - exp(-r)");

  private static final Hazard BEYOND_DATA =
      new Hazard(
          Hazard::startsNull,
          "leaves the range of the data",
          (x, flow, atEnd) -> "Extend the file, or add outside: hold or outside: repeat");

  private static final Hazard LAG =
      new Hazard(
          Hazard::startsNull,
          "looks into the future, or further back than max_lag,",
          (x, flow, atEnd) ->
              "Keep the lag at 0 or more"
                  + (flow ? "" : " and whole")
                  + ", and raise model.max_lag");

  /** Those that a node can meet. */
  public static List<Hazard> of(Expr e) {
    return switch (e.op()) {
      case FUNCTION -> e.function().hazard().stream().toList();
      case POWER -> List.of(FRACTIONAL_POWER, NEGATIVE_POWER);
      case DIVIDE, MOD -> List.of(DIVISION);
      case VARIATE -> List.of(ARGUMENTS);
      case DELAYED -> e.hasConstantLag() ? List.of() : List.of(LAG);
      case LOOKUP -> List.of(BEYOND_DATA);
      default -> List.of();
    };
  }

  /** That it has no value, though its arguments have. */
  private static Expr startsNull(Expr e) {
    return e.args().stream()
        .map(arg -> Expr.of(Op.EQUAL, arg, arg))
        .reduce(Expr.of(Op.NOT, Expr.of(Op.EQUAL, e, e)), (a, b) -> Expr.of(Op.AND, a, b));
  }

  private static Expr isNegative(Expr e) {
    return Expr.of(Op.LESS, e, Expr.ZERO);
  }

  private static Expr isZero(Expr e) {
    return Expr.of(Op.EQUAL, e, Expr.ZERO);
  }

  private static String overshoot(boolean flow) {
    return flow ? "If a step has overshot zero, " : "If that should count as zero, ";
  }

  private static String singular(boolean atEndOfFlow) {
    return atEndOfFlow
        ? "The equation is singular at the end time: end a step earlier, or use scheme: euler,"
            + " which looks only at the start of a step"
        : "Say with if() what it should be there, or start away from that point";
  }
}
