package org.manyfold.expr;

import java.util.List;
import java.util.Locale;

/** The ways to make one number from the realizations of a point. */
public enum StatisticKind {
  MEAN,
  VAR,
  SD,
  MEDIAN,
  QUANTILE,
  /** This and the next are of two measures. */
  COV,
  CORR,
  /** The probability of an outcome. The others are of measures. */
  P;

  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** As in {@code mean(m)}, of the measure or outcome with this name and number. */
  public Expr of(String subject, int number) {
    return new StatisticCall(this, number, number, Expr.NULL, List.of()).node(subject);
  }

  public static StatisticKind of(Expr statistic) {
    String name = statistic.name();
    return valueOf(name.substring(0, name.indexOf('(')).toUpperCase(Locale.ROOT));
  }
}
