package org.manyfold.frontend;

import static java.util.Objects.requireNonNull;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Parser;
import org.manyfold.expr.SyntaxTree;
import org.manyfold.expr.SyntaxTree.Kind;
import org.manyfold.input.Limits;
import org.manyfold.input.Numbers;
import org.manyfold.input.Words;
import org.manyfold.input.YamlNode;

/** Reads {@code model.functions}. A call is written out, with each argument in its place. */
final class UserFunctions {
  static final String KIND = "function";

  /** In a whole study. Functions that call one another twice can double this at each level. */
  private static final int MOST_CALLS = 200_000;

  private record Definition(List<String> parameters, YamlNode body, SyntaxTree syntax) {}

  private final ReadContext context;
  private final Map<String, Definition> definitions = new HashMap<>();

  private int calls;
  private int depth;

  UserFunctions(ReadContext context) {
    this.context = context;
  }

  void define(YamlNode entry) {
    YamlNode key = entry.key();
    SyntaxTree head = Parser.parse(key.text(), key::place);
    List<String> parameters = head.parts().stream().map(SyntaxTree::text).toList();
    if (head.kind() != Kind.CALL
        || head.parts().stream().anyMatch(part -> part.kind() != Kind.NAME)
        || Set.copyOf(parameters).size() < parameters.size()) {
      context.incomplete = true;
      throw key.error(
          Words.quote(key.text())
              + " is not the head of a function. Write it like hill(x, K), with a name of its own"
              + " for each argument. A formula without arguments goes under let.");
    }
    context.names.define(
        head.text(),
        KIND,
        key.location(),
        () -> {
          definitions.put(
              head.text(),
              new Definition(parameters, entry, Parser.parse(entry.text(), entry::place)));
          return SymbolTable.Expansion.of(Expr.NULL);
        });
  }

  Expr call(FunctionCall call) {
    context.names.use(call.name());
    Definition definition = requireNonNull(definitions.get(call.name()));
    call.takes(definition.parameters().toArray(String[]::new));
    List<String> callers = call.resolver.callers();
    if (callers.contains(call.name())) {
      throw call.error(
          "circular definition: "
              + String.join(" -> ", callers)
              + " -> "
              + call.name()
              + ". A function cannot call itself; write it out, or use a map.");
    }
    if (++calls > MOST_CALLS || depth >= Limits.EXPRESSION_NESTING) {
      throw definition
          .body()
          .error(
              "the functions call one another more than "
                  + Numbers.count(MOST_CALLS)
                  + " times or "
                  + Limits.EXPRESSION_NESTING
                  + " deep. Use indices and sum.");
    }
    Map<String, Function<ExpressionPosition, Expr>> arguments = new HashMap<>();
    for (String parameter : definition.parameters()) {
      // Read where the body uses it, which may be inside time_mean, and once, so that a draw is
      // one.
      Map<ExpressionPosition, Expr> read = new EnumMap<>(ExpressionPosition.class);
      arguments.put(
          parameter,
          position ->
              read.computeIfAbsent(
                  position, unused -> call.resolver.in(position).resolve(call.syntax(parameter))));
    }
    depth++;
    try {
      return call.resolver
          .inBodyOf(call.name(), definition.body(), arguments)
          .resolve(definition.syntax());
    } finally {
      depth--;
    }
  }
}
