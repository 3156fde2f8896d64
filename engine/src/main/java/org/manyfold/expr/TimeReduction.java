package org.manyfold.expr;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * The ways to make one number from the samples of a realization. The first argument of each is the
 * expression. One over a window goes on with from and to, and then any of its own.
 */
public enum TimeReduction {
  FINAL,
  /** With the time. */
  AT,
  FIRST_TIME,
  TIME_MEAN,
  TIME_MIN,
  TIME_MAX,
  /** With the second expression. */
  TIME_COV,
  LOOPS,
  PERIOD,
  /** This and the next have the frequency, the bins on each side, and a 1 for Hann's window. */
  POWER,
  BACKGROUND;

  /** The upper limit of a window that ends with the run. */
  public static final Expr END = Expr.number(Double.POSITIVE_INFINITY);

  private static final int UNTAPERED_ARGUMENTS = 5;

  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  public Expr apply(Expr... arguments) {
    return Expr.named(Op.TIME_REDUCTION, word(), List.of(arguments));
  }

  public static TimeReduction of(Expr node) {
    return valueOf(node.name().toUpperCase(Locale.ROOT));
  }

  public static Expr mean(Expr e, Expr from, Expr to) {
    return TIME_MEAN.apply(e, from, to);
  }

  public static Expr variance(Expr e, Expr from, Expr to) {
    return TIME_COV.apply(e, from, to, e);
  }

  /** A spectral node with Hann's window in place of the rectangular one. */
  public static Expr tapered(Expr node) {
    return node.withArgs(Stream.concat(node.args().stream(), Stream.of(Expr.ONE)).toList());
  }

  public static boolean isTapered(Expr node) {
    return node.args().size() > UNTAPERED_ARGUMENTS;
  }

  public boolean isSpectral() {
    return this == POWER || this == BACKGROUND;
  }

  /** Whether it looks at one sample alone. */
  public boolean isInstant() {
    return this == FINAL || this == AT;
  }

  /** Whether it depends on what happens between two samples. */
  public boolean seesCrossings() {
    return switch (this) {
      case FIRST_TIME, TIME_MIN, TIME_MAX -> true;
      case FINAL, AT, TIME_MEAN, TIME_COV, LOOPS, PERIOD, POWER, BACKGROUND -> false;
    };
  }

  /** Whether it lies between the least and the largest value of its expression. */
  public boolean keepsRange() {
    return switch (this) {
      case FINAL, AT, TIME_MEAN, TIME_MIN, TIME_MAX -> true;
      case FIRST_TIME, TIME_COV, LOOPS, PERIOD, POWER, BACKGROUND -> false;
    };
  }
}
