package org.manyfold.frontend;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.manyfold.expr.Op;
import org.manyfold.input.Words;

/** Where an expression stands, which decides what it may contain. */
enum ExpressionPosition {
  CONSTANT(Set.of()),
  /** A constant that may depend on coordinates. */
  PROFILE(Set.of()),
  INITIAL(fields(Op.DRAW)),
  EQUATION(fields(Op.WHITE, Op.COLOURED)),
  LET(fields(Op.WHITE, Op.COLOURED, Op.WINDOW_MEAN)),
  /** Evaluated at samples. */
  SAMPLED(fields(Op.COLOURED, Op.WINDOW_MEAN)),
  /** The end condition of an outcome, which sees both the last sample and the measures. */
  END(fields(Op.COLOURED, Op.WINDOW_MEAN, Op.TIME_REDUCTION)),
  MEASURE(Set.of(Op.TIME_REDUCTION)),
  DERIVED(Set.of(Op.STATISTIC));

  @SuppressWarnings("ImmutableEnumChecker") // Made by Set.copyOf.
  private final Set<Op> allowed;

  ExpressionPosition(Set<Op> allowed) {
    this.allowed = Set.copyOf(allowed);
  }

  private static Set<Op> fields(Op... more) {
    Set<Op> all = EnumSet.of(Op.TIME, Op.STATE);
    all.addAll(Op.SPATIAL);
    all.addAll(List.of(more));
    return all;
  }

  boolean allows(Op op) {
    if (op == Op.AXIS) {
      return this == PROFILE || allowed.contains(Op.STATE);
    }
    return !Op.DYNAMIC.contains(op) || allowed.contains(op);
  }

  /** Why a name or function that brings in this kind of node cannot stand here. */
  String refusal(String name, Op op) {
    String quoted = Words.quote(name);
    return switch (op) {
      case DRAW ->
          quoted
              + " draws a random value, which only initial can do. For a value that is drawn once"
              + " in each realization, make it a state: give it dk/dt: 0 (in a map, next(k): k) and"
              + " put the draw under initial."
              + (this == EQUATION || this == LET
                  ? " Only what is drawn afresh at every step is a noise."
                  : "");
      case STATISTIC -> quoted + " is a statistic over realizations. Use it under derive.";
      case TIME_REDUCTION ->
          this == DERIVED
              ? quoted
                  + " is one number per realization. Name it under measure, and use mean(name)"
                  + " here."
              : quoted
                  + " is known only when a realization has ended. Use it under measure or in the"
                  + " end of an outcome, outside any other such function.";
      default -> refusalOfChanging(quoted, name, op);
    };
  }

  private String refusalOfChanging(String quoted, String name, Op op) {
    if (this == CONSTANT || this == PROFILE) {
      return quoted
          + " is not a constant. Only numbers and parameters can stand here; a formula of states or"
          + " time belongs under let.";
    }
    if (op == Op.WHITE) {
      return quoted
          + " involves white noise, which has no value at an instant. Use it in equations only.";
    }
    return switch (this) {
      case MEASURE ->
          quoted
              + " changes during a realization. Say which value you mean, as in final("
              + name
              + ") or time_mean("
              + name
              + ").";
      case DERIVED ->
          quoted
              + " changes during a realization. Define a measure of it, and use mean(measure)"
              + " here.";
      default ->
          quoted
              + " is not available in "
              + (this == INITIAL ? "an initial value" : "an equation")
              + ". Use it in outcomes, measures or records.";
    };
  }
}
