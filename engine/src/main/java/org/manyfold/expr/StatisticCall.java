package org.manyfold.expr;

import java.util.List;
import java.util.stream.Stream;

/**
 * What a node of the kind {@link Op#STATISTIC} asks for.
 *
 * @param subject the number of its outcome, or of its first measure
 * @param partner that of its second measure; the subject if it has none
 * @param level of a quantile; else {@link Expr#NULL}
 * @param given the numbers of the outcomes whose runs it is over; empty for all runs
 */
public record StatisticCall(
    StatisticKind kind, int subject, int partner, Expr level, List<Integer> given) {
  public static StatisticCall of(Expr node) {
    StatisticKind kind = StatisticKind.of(node);
    return new StatisticCall(
        kind,
        (int) node.value(),
        (int) node.arg(0).value(),
        node.arg(1),
        node.args().stream().skip(2).map(outcome -> (int) outcome.value()).toList());
  }

  /** With its arguments as they are printed, which have to tell it from every other. */
  public Expr node(String arguments) {
    return Expr.of(
        Op.STATISTIC,
        kind.word() + "(" + arguments + ")",
        subject,
        Stream.concat(Stream.of(Expr.number(partner), level), given.stream().map(Expr::number))
            .toList());
  }

  /** The numbers of the measures that it reads. */
  public List<Integer> measures() {
    return kind == StatisticKind.P ? List.of() : List.of(subject, partner);
  }
}
