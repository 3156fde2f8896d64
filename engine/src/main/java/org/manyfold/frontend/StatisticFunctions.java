package org.manyfold.frontend;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.expr.StatisticKind;
import org.manyfold.expr.SyntaxTree;
import org.manyfold.expr.SyntaxTree.Kind;
import org.manyfold.input.Words;
import org.manyfold.study.Outcome;

/** The functions that make one number from the realizations of a point. */
final class StatisticFunctions {
  private StatisticFunctions() {}

  static void addTo(Map<String, Function<FunctionCall, Expr>> all) {
    for (StatisticKind kind : StatisticKind.values()) {
      all.put(kind.word(), call -> statistic(call, kind));
    }
  }

  private static Expr statistic(FunctionCall call, StatisticKind statistic) {
    call.produces(Op.STATISTIC);
    boolean ofOutcome = statistic == StatisticKind.P;
    String kind = ofOutcome ? "outcome" : "measure";
    SyntaxTree argument = call.takes(kind).syntax(kind);
    List<String> known =
        ofOutcome
            ? Stream.concat(call.context.outcomes.stream(), Outcome.BUILT_IN.stream()).toList()
            : List.copyOf(call.context.measures.all());
    int number = argument.kind() == Kind.NAME ? known.indexOf(argument.text()) : -1;
    if (number < 0) {
      throw call.resolver
          .place(argument)
          .error(
              call.name()
                  + " takes the name of one "
                  + kind
                  + ", and "
                  + Words.quote(argument.canonical())
                  + " is none. "
                  + Words.suggest(argument.text(), known)
                  + " Define it under "
                  + (ofOutcome ? "outcomes." : "measure."));
    }
    return statistic.of(argument.text(), number);
  }
}
