package org.manyfold.frontend;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.manyfold.expr.Expr;
import org.manyfold.expr.MathFunctions;
import org.manyfold.expr.Op;
import org.manyfold.expr.SyntaxTree;
import org.manyfold.expr.SyntaxTree.Kind;
import org.manyfold.model.RandomSource;
import org.manyfold.random.Distribution;
import org.manyfold.random.Distributions;
import org.manyfold.study.Requirements;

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
    ALL.put(
        "if",
        call ->
            Expr.of(
                Op.IF,
                call.takes("condition", "a", "b").value("condition"),
                call.value("a"),
                call.value("b")));
    ALL.put("sum", FunctionTable::sum);
    Distributions.ALL.forEach(
        distribution -> ALL.put(distribution.name(), call -> draw(call, distribution)));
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
    if (function != null
        && (NAMES_OF_RELEASE_0_2.contains(call.name()) || !call.context.names.has(call.name()))) {
      return function.apply(call);
    }
    throw call.error(UnknownCallAdvice.ofCall(call, names()));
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
    return call.resolver.resolveAll(call.written()).stream()
        .reduce((a, b) -> Expr.of(op, a, b))
        .orElseThrow();
  }

  private static Expr sum(FunctionCall call) {
    SyntaxTree range = call.takes("index", "term").syntax("index");
    boolean filtered = range.kind() == Kind.OPERATOR && range.text().matches("[<>]=?|[!=]=");
    Expr index = call.resolver.freshIndex(filtered ? range.part(0) : range);
    NameResolver inner = call.resolver.over(index);
    Expr term = inner.resolve(call.syntax("term"));
    return Expr.of(
        Op.SUM, index, filtered ? Expr.of(Op.IF, inner.resolve(range), term, Expr.ZERO) : term);
  }

  private static Expr draw(FunctionCall call, Distribution distribution) {
    Expr standard = newSource(call, distribution).reference();
    List<Expr> arguments = call.values(distribution.parameters());
    for (Distribution.NotNegative condition : distribution.conditions(arguments)) {
      Expr e = condition.value();
      if (e.isConstant() && e.free().isEmpty()) {
        call.context.requirements.add(
            call.location(),
            List.of(e),
            Requirements.test(e, value -> value >= 0, condition.what(), "Make it 0 or more."));
      }
    }
    return distribution.fromStandard(standard, arguments);
  }

  /** Each call is a source of its own, named after its state and its rank there. */
  private static RandomSource newSource(FunctionCall call, Distribution distribution) {
    call.produces(Op.DRAW);
    ReadContext context = call.context;
    String prefix =
        "initial "
            + LeftHandSide.of(call.resolver.key(), call.resolver.key().text(), 0).name()
            + " ";
    long rank = context.sources.stream().filter(source -> source.name().startsWith(prefix)).count();
    List<Expr> domain =
        Stream.concat(call.resolver.indices().stream(), context.space.variables().stream())
            .toList();
    RandomSource source =
        RandomSource.draw(prefix + distribution.name() + " " + (rank + 1), distribution, domain);
    context.sources.add(source);
    return source;
  }
}
