package org.manyfold.frontend;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.expr.StatisticCall;
import org.manyfold.expr.StatisticKind;
import org.manyfold.expr.SyntaxTree;
import org.manyfold.expr.SyntaxTree.Kind;
import org.manyfold.input.Numbers;
import org.manyfold.input.SourceLocation;
import org.manyfold.input.Words;
import org.manyfold.study.Outcome;

/** The functions that make one number from the realizations of a point. */
final class StatisticFunctions {
  private static final String GIVEN = "given";

  private StatisticFunctions() {}

  static void addTo(Map<String, Function<FunctionCall, Expr>> all) {
    for (StatisticKind kind : StatisticKind.values()) {
      all.put(kind.word(), call -> statistic(call, kind));
    }
  }

  private static Expr statistic(FunctionCall call, StatisticKind kind) {
    call.produces(Op.STATISTIC);
    List<String> subjects =
        switch (kind) {
          case P -> List.of("outcome");
          case COV, CORR -> List.of("measure1", "measure2");
          case MEAN, VAR, SD, MEDIAN, QUANTILE -> List.of("measure");
        };
    List<String> signature = new ArrayList<>(subjects);
    if (kind == StatisticKind.QUANTILE) {
      signature.add("q");
    }
    signature.add(GIVEN + "?");
    call.takes(signature.toArray(String[]::new));
    List<Integer> numbers = new ArrayList<>();
    List<String> printed = new ArrayList<>();
    for (String subject : subjects) {
      numbers.add(number(call, call.name(), call.syntax(subject), kind == StatisticKind.P));
      printed.add(call.syntax(subject).text());
    }
    Expr level = kind == StatisticKind.MEDIAN ? Expr.number(0.5) : Expr.NULL;
    if (kind == StatisticKind.QUANTILE) {
      level = call.constant("q");
      requireLevel(call.context, call.resolver.place(call.syntax("q")), level);
      printed.add(level.toString());
    }
    List<Integer> given = List.of();
    if (call.has(GIVEN)) {
      given = given(call);
      printed.add(GIVEN + "=" + call.syntax(GIVEN).canonical());
    }
    return new StatisticCall(kind, numbers.get(0), numbers.get(numbers.size() - 1), level, given)
        .node(String.join(", ", printed));
  }

  /** Refuses the level of a quantile unless it lies between 0 and 1 at every point. */
  static void requireLevel(ReadContext context, SourceLocation location, Expr level) {
    context.requirements.add(location, List.of(level), point -> faultOfLevel(point.value(level)));
  }

  private static @Nullable String faultOfLevel(double level) {
    if (level > 0 && level < 1) {
      return null;
    }
    return "the level of this quantile is "
        + Numbers.exact(level)
        + ", and has to lie between 0 and 1. "
        + (level > 1 && level < 100
            ? "For " + Numbers.exact(level) + "%, write " + Numbers.rounded(level / 100, 12) + "."
            : "Give a share such as 0.95; the table summary has the min and max of a measure.");
  }

  private static List<String> outcomes(FunctionCall call) {
    return Stream.concat(call.context.outcomes.stream(), Outcome.BUILT_IN.stream()).toList();
  }

  private static int number(
      FunctionCall call, String taker, SyntaxTree argument, boolean ofOutcome) {
    List<String> known = ofOutcome ? outcomes(call) : List.copyOf(call.context.measures.all());
    int number = argument.kind() == Kind.NAME ? known.indexOf(argument.text()) : -1;
    if (number < 0) {
      throw call.resolver
          .place(argument)
          .error(
              taker
                  + " takes the name of one "
                  + (ofOutcome ? "outcome" : "measure")
                  + ", and "
                  + Words.quote(argument.canonical())
                  + " is none. "
                  + Words.suggest(argument.text(), known)
                  + " Define it under "
                  + (ofOutcome ? "outcomes." : "measure."));
    }
    return number;
  }

  private static List<Integer> given(FunctionCall call) {
    SyntaxTree condition = call.syntax(GIVEN);
    SourceLocation location = call.resolver.place(condition);
    if (call.written().stream()
        .noneMatch(argument -> argument.kind() == Kind.KEYWORD && argument.text().equals(GIVEN))) {
      throw location.error(
          "too many arguments for "
              + call.name()
              + ". For the runs with one outcome, write given=outcome. Decimals take a point, as"
              + " in 0.5.");
    }
    BitSet chosen = chosen(call, condition);
    if (chosen.isEmpty()) {
      throw location.error(
          "no run can meet this, as each has one outcome. Join outcomes with or, as in given=a or"
              + " b.");
    }
    return chosen.stream().boxed().toList();
  }

  /** The outcomes that meet a condition of outcomes, and, or and not. */
  private static BitSet chosen(FunctionCall call, SyntaxTree condition) {
    String operator = condition.kind() == Kind.OPERATOR ? condition.text() : "";
    if (!List.of("and", "or", "not").contains(operator)) {
      BitSet one = new BitSet();
      one.set(number(call, GIVEN, condition, true));
      return one;
    }
    BitSet chosen = chosen(call, condition.part(0));
    switch (operator) {
      case "and" -> chosen.and(chosen(call, condition.part(1)));
      case "or" -> chosen.or(chosen(call, condition.part(1)));
      default -> chosen.flip(0, outcomes(call).size());
    }
    return chosen;
  }
}
