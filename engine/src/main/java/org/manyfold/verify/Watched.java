package org.manyfold.verify;

import java.util.List;
import java.util.stream.Stream;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.study.Quantity;
import org.manyfold.study.Recording;

/** Builds the watches that the checks add to a study. */
final class Watched {
  static final Expr END = Expr.number(Double.POSITIVE_INFINITY);

  private Watched() {}

  static Expr over(String name, Expr e, Expr from, Expr to, Expr... more) {
    return Expr.named(
        Op.WATCH, name, Stream.concat(Stream.of(e, from, to), Stream.of(more)).toList());
  }

  static Expr mean(Expr e, Expr from, Expr to) {
    return over("time_mean", e, from, to);
  }

  static Expr variance(Expr e, Expr from, Expr to) {
    return over("time_cov", e, from, to, e);
  }

  static Expr abs(Expr e) {
    return Expr.of(Op.ABS, e);
  }

  static Expr setting(Recording record, String key, Expr otherwise) {
    return record.settings().getOrDefault(key, otherwise);
  }

  /** As in {@code mean(m)}, of the measure or outcome with a number. */
  static Quantity statistic(String function, String name, int number) {
    String call = function + "(" + name + ")";
    return new Quantity(call, Expr.of(Op.STATISTIC, call, number, List.of()));
  }
}
