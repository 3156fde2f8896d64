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
  /** A profile that may change in time. */
  FORMULA(Set.of(Op.TIME)),

  /** A constant, unless it is drawn once in each realization. */
  PARAMETER(Set.of(Op.DRAW, Op.STORED)),
  /** When an event is due. It may differ between realizations. */
  SCHEDULE(Set.of(Op.STORED)),
  INITIAL(fields(Op.DRAW)),

  /** The value of a state before the start. */
  HISTORY(Set.of(Op.TIME, Op.STORED)),

  CONDITION(fields()),
  RATE(fields(Op.COLOURED)),
  /** What an event assigns. */
  SET(fields(Op.COLOURED, Op.DRAW)),
  /** The equation of a map. */
  NEXT(fields(Op.WHITE, Op.COLOURED, Op.DRAW)),
  EQUATION(fields(Op.WHITE, Op.COLOURED)),
  LET(fields(Op.DRAW, Op.WHITE, Op.COLOURED, Op.WINDOW_MEAN)),
  /** Evaluated at samples. */
  SAMPLED(fields(Op.COLOURED, Op.WINDOW_MEAN)),
  /** The end condition of an outcome, which sees both the last sample and the measures. */
  END(fields(Op.COLOURED, Op.WINDOW_MEAN, Op.TIME_REDUCTION)),
  MEASURE(Set.of(Op.TIME_REDUCTION, Op.STORED)),
  DERIVED(Set.of(Op.STATISTIC));

  @SuppressWarnings("ImmutableEnumChecker") // Made by Set.copyOf.
  private final Set<Op> allowed;

  ExpressionPosition(Set<Op> allowed) {
    this.allowed = Set.copyOf(allowed);
  }

  private static Set<Op> fields(Op... more) {
    Set<Op> all = EnumSet.of(Op.TIME, Op.STATE, Op.STORED);
    all.addAll(Op.SPATIAL);
    all.addAll(List.of(more));
    return all;
  }

  boolean allows(Op op) {
    if (op == Op.AXIS) {
      return this == PROFILE || allowed.contains(Op.TIME);
    }
    if (op == Op.DELAYED) {
      return this != INITIAL && allowed.contains(Op.STATE);
    }
    return !Op.DYNAMIC.contains(op) || allowed.contains(op);
  }

  /** Whether it is evaluated up to the end time. A definition under let may be used anywhere. */
  boolean lastsThroughRun() {
    return this == EQUATION || this == LET || this == CONDITION || this == RATE;
  }

  /** Why a name or function that brings in this kind of node cannot stand here. */
  String refusal(String name, Op op) {
    String quoted = Words.quote(name);
    return switch (op) {
      case DRAW ->
          quoted
              + " draws a random value, which cannot stand here. A draw under parameters is made"
              + " once in each realization."
              + switch (this) {
                case EQUATION ->
                    " In a flow, what changes all the time is a noise, and a random jump is an"
                        + " event with a rate.";
                case SAMPLED, END, MEASURE ->
                    " To see what a step or an event has drawn, keep it in a state.";
                case SCHEDULE, CONDITION, RATE ->
                    " For random times, use rate, or draw the next time into a state with set.";
                default -> "";
              };
      case STORED ->
          quoted
              + " differs between realizations, and "
              + (this == DERIVED
                  ? "needs a statistic here. Write mean(" + name + ")."
                  : "this has to be the same in all of them. Use a plain parameter here, and sweep"
                      + " it.");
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
    if (op == Op.COLOURED && this == CONDITION) {
      return quoted
          + " involves coloured noise, which is drawn at the steps alone. Give it an equation of"
          + " its own, as in du/dt: -u/tau + sd*sqrt(2/tau)*xi.";
    }
    if (this == SCHEDULE) {
      return quoted
          + " changes during a realization. For a time that states decide, write when: t >= ...";
    }
    if (this == FORMULA || this == HISTORY) {
      return quoted + " cannot stand here. Use t, coordinates, parameters and data.";
    }
    if (this == PROFILE && op == Op.TIME) {
      return quoted
          + " changes in time, which the value of a boundary node cannot. Use grid: cells.";
    }
    if (this == CONSTANT || this == PROFILE || this == PARAMETER) {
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
              + (this == INITIAL
                  ? "an initial value"
                  : this == EQUATION || this == NEXT ? "an equation" : "an event")
              + ". Use it in outcomes, measures or records.";
    };
  }
}
