package org.manyfold.read;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.expr.Syntax;
import org.manyfold.expr.Syntax.Kind;
import org.manyfold.input.Words;
import org.manyfold.model.Source;
import org.manyfold.study.Outcome;

/** The functions of the language: mathematics here, the other families by delegation. */
final class Functions {
  private static final Map<String, Function<Call, Expr>> ALL = new LinkedHashMap<>();

  static {
    for (Op op :
        List.of(Op.ABS, Op.SIGN, Op.FLOOR, Op.SQRT, Op.EXP, Op.SIN, Op.COS, Op.TAN, Op.TANH)) {
      ALL.put(op.word(), call -> Expr.of(op, call.takes("x").value("x")));
    }
    ALL.put("log", call -> Algebra.log(call.takes("x").value("x")));
    ALL.put("ln", call -> Algebra.log(call.takes("x").value("x")));
    ALL.put("log10", call -> log10(call.takes("x").value("x")));
    ALL.put("mod", call -> Expr.of(Op.MOD, call.takes("a", "b").value("a"), call.value("b")));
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
    ALL.put("sum", Functions::sum);
    ALL.put("uniform", Functions::uniform);
    ALL.put("normal", Functions::normal);
    List.of("mean", "var", "sd", "p").forEach(name -> ALL.put(name, Functions::statistic));
    SpaceFunctions.addTo(ALL);
    Watches.addTo(ALL);
  }

  private Functions() {}

  static Expr call(Call call) {
    Function<Call, Expr> function = ALL.get(call.name());
    if (function != null) {
      return function.apply(call);
    }
    throw call.error(Misuse.ofCall(call, ALL.keySet()));
  }

  private static Expr log10(Expr x) {
    return x.op() == Op.EXP
        ? Algebra.divide(x.arg(0), Expr.number(StrictMath.log(10)))
        : Expr.of(Op.LOG10, x);
  }

  private static Expr extreme(Op op, Call call) {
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

  private static Expr sum(Call call) {
    Syntax range = call.takes("index", "term").syntax("index");
    boolean filtered = range.kind() == Kind.OPERATOR && range.text().matches("[<>]=?|[!=]=");
    Expr index = call.resolver.freshIndex(filtered ? range.part(0) : range);
    Resolver inner = call.resolver.over(index);
    Expr term = inner.resolve(call.syntax("term"));
    return Expr.of(
        Op.SUM, index, filtered ? Expr.of(Op.IF, inner.resolve(range), term, Expr.ZERO) : term);
  }

  private static Expr uniform(Call call) {
    Expr draw = draw(call.takes("a", "b"), Source.Kind.UNIFORM);
    Expr low = call.value("a");
    Expr width = Algebra.subtract(call.value("b"), low);
    requireNotNegative(call, width, "the second limit minus the first");
    return Algebra.add(low, Algebra.multiply(width, draw));
  }

  private static Expr normal(Call call) {
    Expr draw = draw(call.takes("mean", "sd"), Source.Kind.NORMAL);
    Expr mean = call.value("mean");
    Expr sd = call.value("sd");
    requireNotNegative(call, sd, "the sd");
    return Algebra.add(mean, Algebra.multiply(sd, draw));
  }

  private static void requireNotNegative(Call call, Expr e, String what) {
    if (e.isConstant() && e.free().isEmpty()) {
      call.reading.requirements.add(
          call.place(),
          List.of(e),
          Requirements.test(e, value -> value >= 0, what, "Make it 0 or more."));
    }
  }

  /** Each call is a source of its own, named after its state and its rank there. */
  private static Expr draw(Call call, Source.Kind kind) {
    call.produces(Op.DRAW);
    Reading reading = call.reading;
    String prefix =
        "initial " + Head.of(call.resolver.key(), call.resolver.key().text(), 0).name() + " ";
    long rank = reading.sources.stream().filter(source -> source.name().startsWith(prefix)).count();
    List<Expr> domain =
        Stream.concat(call.resolver.indices().stream(), reading.space.variables().stream())
            .toList();
    Source source = Source.of(prefix + Words.fold(kind.name()) + " " + (rank + 1), kind, domain);
    reading.sources.add(source);
    return source.reference();
  }

  private static Expr statistic(Call call) {
    call.produces(Op.STATISTIC);
    boolean ofOutcome = call.name().equals("p");
    String kind = ofOutcome ? "outcome" : "measure";
    Syntax argument = call.takes(kind).syntax(kind);
    List<String> known =
        ofOutcome
            ? Stream.concat(call.reading.outcomes.stream(), Outcome.BUILT_IN.stream()).toList()
            : List.copyOf(call.reading.measures.all());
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
    return Expr.of(Op.STATISTIC, call.name() + "(" + argument.text() + ")", number, List.of());
  }
}
