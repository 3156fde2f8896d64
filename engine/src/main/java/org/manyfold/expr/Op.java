package org.manyfold.expr;

import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The kinds of node in a resolved expression. Truth is 1 and falsehood 0. */
public enum Op {
  NUMBER,
  /** A named constant; its argument is the definition. */
  PARAMETER,
  /** A swept parameter; its value is its position in a point. */
  SWEPT,
  /** Runs from 1 to its argument. */
  INDEX,
  /** Counts cells along an axis from 0; its value is the number of the axis. */
  AXIS,
  /** The entries of a list, or of a matrix whose value is the number of columns. */
  TABLE,
  /** A table and its subscripts. */
  ELEMENT,
  TIME,
  /** The next four have subscripts as arguments: indices first, then axes. */
  STATE,
  WHITE,
  COLOURED,
  DRAW,
  /**
   * Also with subscripts: a value that a realization keeps under a name, and that no equation
   * moves. Random parameters are such, and the counts and flags of events.
   */
  STORED,
  /**
   * A state at an earlier time: that time, then the subscripts. With the value 1, its slope then.
   */
  DELAYED,
  /** A draw from the distribution that it names: a standard {@link #DRAW}, then the arguments. */
  VARIATE,
  /** Of a {@link DataSeries} at its argument; its value says which part of the series. */
  LOOKUP,
  ADD("+"),
  SUBTRACT("-"),
  MULTIPLY("*"),
  DIVIDE("/"),
  POWER("^"),
  NEGATE,
  /** The product of two arguments plus a third, rounded once. Only the compiler makes these. */
  FMA,
  LESS("<"),
  AT_MOST("<="),
  EQUAL("=="),
  UNEQUAL("!="),
  AND("and"),
  OR("or"),
  NOT,
  IF,
  MIN,
  MAX,
  ABS,
  SIGN,
  FLOOR,
  MOD,
  /** A call of the {@link MathFunction} that it names. */
  FUNCTION,
  /** An index and a term. */
  SUM,
  /** A field, its value on a fixed boundary, and the axes. */
  LAPLACIAN,
  /**
   * Like {@link #LAPLACIAN}; the first derivative along the axis that its value names. It has a
   * name if its field is a flux, which vanishes on the boundary.
   */
  GRADIENT,
  /** Like {@link #GRADIENT}; the field in the cell before or after, as its name says. */
  NEIGHBOUR,
  /** A field, its value on a fixed boundary, and a coordinate for each axis. */
  PROBE,
  SPACE_MEAN,
  SPACE_MIN,
  SPACE_MAX,
  /** An expression and the length of the window. */
  WINDOW_MEAN,
  /** One number from the samples of a realization, by the {@link TimeReduction} that it names. */
  TIME_REDUCTION,
  /**
   * One number from the realizations of a point; its value is the measure's or outcome's number.
   */
  STATISTIC;

  /** What looks at other cells. */
  public static final Set<Op> SPATIAL =
      Set.of(LAPLACIAN, GRADIENT, NEIGHBOUR, PROBE, SPACE_MEAN, SPACE_MIN, SPACE_MAX);

  /** What changes by jumps. */
  public static final Set<Op> SWITCHES = Set.of(FLOOR, MOD, SIGN, LESS, AT_MOST, EQUAL, UNEQUAL);

  /** What is true or false. */
  public static final Set<Op> LOGICAL = Set.of(LESS, AT_MOST, EQUAL, UNEQUAL, AND, OR, NOT);

  /** What a constant never contains. */
  public static final Set<Op> DYNAMIC =
      Stream.concat(
              SPATIAL.stream(),
              Stream.of(
                  TIME,
                  STATE,
                  DELAYED,
                  WHITE,
                  COLOURED,
                  DRAW,
                  STORED,
                  WINDOW_MEAN,
                  TIME_REDUCTION,
                  STATISTIC))
          .collect(Collectors.toUnmodifiableSet());

  private final String symbol;

  Op() {
    this("");
  }

  Op(String symbol) {
    this.symbol = symbol;
  }

  /** The sign of an infix operator; empty for all else. */
  public String symbol() {
    return symbol;
  }

  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
