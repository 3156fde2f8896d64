package org.manyfold.frontend;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.manyfold.expr.Expr;
import org.manyfold.expr.MathFunctions;
import org.manyfold.expr.Op;
import org.manyfold.expr.StatisticKind;
import org.manyfold.expr.SyntaxTree;
import org.manyfold.expr.SyntaxTree.Kind;

/** The functions of the language: mathematics here, the other families by delegation. */
final class FunctionTable {
  private static final Map<String, Function<FunctionCall, Expr>> ALL = new LinkedHashMap<>();

  /** Frozen. Any name that was built in later yields to a study's own. */
  private static final Set<String> NAMES_OF_RELEASE_0_2 =
      Set.of(
          ("abs sign floor sqrt exp sin cos tan tanh log ln log10 mod min max if sum uniform normal"
               + " mean var sd p laplacian gradient space_mean space_min space_max space_sd probe"
               + " window_mean final at first_time time_mean time_min time_max loops period"
               + " time_var time_sd time_cov time_corr power background snr_db lyapunov")
              .split(" ", -1));

  static {
    MathFunctions.definitions()
        .forEach(
            (name, definition) ->
                ALL.put(
                    name, call -> definition.body().apply(call.values(definition.parameters()))));
    ALL.put("min", call -> extreme(Op.MIN, call));
    ALL.put("max", call -> extreme(Op.MAX, call));
    ALL.put("if", FunctionTable::choice);
    ALL.put("sum", FunctionTable::sum);
    DrawFunctions.addTo(ALL);
    ALL.put("count", EventCounts::call);
    StatisticFunctions.addTo(ALL);
    SpaceFunctions.addTo(ALL);
    TimeFunctions.addTo(ALL);
  }

  private FunctionTable() {}

  static Set<String> names() {
    return ALL.keySet();
  }

  static Expr call(FunctionCall call) {
    Function<FunctionCall, Expr> function = ALL.get(call.name());
    SymbolTable names = call.context.names;
    // A function p(x) of the model must not take p(outcome) away.
    boolean ofStatistic =
        Stream.of(StatisticKind.values()).anyMatch(kind -> kind.word().equals(call.name()));
    boolean statistic = call.resolver.position == ExpressionPosition.DERIVED && ofStatistic;
    if (names.is(call.name(), UserFunctions.KIND) && !statistic) {
      return call.context.functions.call(call);
    }
    if (names.is(call.name(), DataReader.KIND) && !statistic) {
      return DataReader.call(call);
    }

    if (DelayReader.isDelay(call) && (ofStatistic || !NAMES_OF_RELEASE_0_2.contains(call.name()))) {
      return call.context.delays.read(call.resolver, call.callee(), call.written().get(0));
    }
    if (function != null
        && (NAMES_OF_RELEASE_0_2.contains(call.name())
            || !names.has(call.name())
            || isGreekDraw(call))) {
      return function.apply(call);
    }
    throw call.error(
        UnknownCallAdvice.ofCall(
            call,
            Stream.of(names(), names.all(UserFunctions.KIND), names.all(DataReader.KIND))
                .flatMap(Collection::stream)
                .toList()));
  }

  /** Half of all models have a beta or a gamma, and no product has two arguments. */
  private static boolean isGreekDraw(FunctionCall call) {
    return call.written().size() == 2 && Set.of("beta", "gamma").contains(call.name());
  }

  private static Expr choice(FunctionCall call) {
    Expr condition = call.takes("condition", "a", "b").value("condition");
    NameResolver branch = call.resolver.inBranch();
    return Expr.of(
        Op.IF, condition, branch.resolve(call.syntax("a")), branch.resolve(call.syntax("b")));
  }

  private static Expr extreme(Op op, FunctionCall call) {
    if (call.written().size() < 2) {
      throw call.error(
          call.name()
              + " takes two or more arguments. For an extreme over time or space, use time_"
              + call.name()
              + " or space_"
              + call.name()
              + ".");
    }
    SyntaxTree first = call.written().get(0);
    if (first.kind() == Kind.NAME
        && call.context.names.is(first.text(), "index")
        && call.resolver.callers().isEmpty()
        && call.resolver.indices().stream().noneMatch(index -> index.name().equals(first.text()))) {
      throw call.error(
          call.name()
              + " compares its arguments, and does not run over an index. Only sum does: sum(j,"
              + " x[j] "
              + (op == Op.MIN ? "<" : ">")
              + " x[i]) == 0 picks out the extreme element.");
    }
    return call.resolver.resolveAll(call.written()).stream()
        .reduce((a, b) -> Expr.of(op, a, b))
        .orElseThrow();
  }

  private static Expr sum(FunctionCall call) {
    SyntaxTree range = call.takes("index", "term").syntax("index");
    boolean filtered = range.kind() == Kind.OPERATOR && range.text().matches("[<>]=?|[!=]=");
    NameResolver inner = call.resolver.summing(filtered ? range.part(0) : range);
    Expr index = inner.indices().get(inner.indices().size() - 1);
    Expr term = (filtered ? inner.inBranch() : inner).resolve(call.syntax("term"));
    return Expr.of(
        Op.SUM, index, filtered ? Expr.of(Op.IF, inner.resolve(range), term, Expr.ZERO) : term);
  }
}
