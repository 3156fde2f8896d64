package org.manyfold.frontend;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.expr.SyntaxTree;
import org.manyfold.expr.SyntaxTree.Kind;
import org.manyfold.input.InputException;
import org.manyfold.input.SourceLocation;
import org.manyfold.input.Words;

/** One call of a function, with its arguments matched to the function's parameters. */
final class FunctionCall {
  final NameResolver resolver;
  final ReadContext context;
  private final SyntaxTree node;
  private final Map<String, SyntaxTree> arguments = new HashMap<>();

  FunctionCall(NameResolver resolver, SyntaxTree node) {
    this.resolver = resolver;
    this.node = node;
    context = resolver.context;
  }

  String name() {
    return node.text();
  }

  List<SyntaxTree> written() {
    return node.parts();
  }

  /** Its name, as if it stood alone. */
  SyntaxTree callee() {
    return new SyntaxTree(Kind.NAME, name(), List.of(), node.offset());
  }

  SourceLocation location() {
    return resolver.place(node);
  }

  InputException error(String message) {
    return location().error(message);
  }

  /** Refuses the call if its kind of result cannot stand here. */
  void produces(Op kind) {
    if (!resolver.position.allows(kind)) {
      throw error(resolver.position.refusal(name(), kind));
    }
  }

  /** Matches the arguments. A parameter that ends in ? may be left out. */
  FunctionCall takes(String... signature) {
    List<String> parameters =
        Stream.of(signature).map(parameter -> parameter.replace("?", "")).toList();
    String usage = "Write " + name() + "(" + String.join(", ", signature).replace("?", "=") + ").";
    int position = 0;
    for (SyntaxTree argument : node.parts()) {
      boolean named = argument.kind() == Kind.KEYWORD;
      if (named ? !parameters.contains(argument.text()) : position >= parameters.size()) {
        throw resolver
            .place(argument)
            .error(
                named
                    ? name() + " has no argument " + Words.quote(argument.text()) + ". " + usage
                    : "too many arguments for "
                        + name()
                        + ". "
                        + usage
                        + " "
                        + UnknownCallAdvice.ofSurplusArgument(name()));
      }
      String parameter = named ? argument.text() : parameters.get(position++);
      if (arguments.put(parameter, named ? argument.part(0) : argument) != null) {
        throw resolver.place(argument).error(Words.quote(parameter) + " is given twice. " + usage);
      }
    }
    for (String parameter : signature) {
      if (!parameter.endsWith("?") && !arguments.containsKey(parameter)) {
        throw error(
            name()
                + " lacks its argument "
                + Words.quote(parameter)
                + ". "
                + usage
                + (name().equals("gamma")
                    ? " That is a draw; for the function, write exp(lgamma(x))."
                    : ""));
      }
    }
    return this;
  }

  boolean has(String parameter) {
    return arguments.containsKey(parameter);
  }

  SyntaxTree syntax(String parameter) {
    return requireNonNull(arguments.get(parameter));
  }

  Expr value(String parameter) {
    return resolver.resolve(syntax(parameter));
  }

  /** Matches the arguments to parameters that all have to be given. */
  List<Expr> values(List<String> parameters) {
    takes(parameters.toArray(String[]::new));
    return parameters.stream().map(this::value).toList();
  }

  /** One number at each sample. */
  Expr sampled(String parameter) {
    return single(
        resolver.in(ExpressionPosition.SAMPLED).resolve(syntax(parameter)),
        resolver.place(syntax(parameter)));
  }

  Expr constant(String parameter) {
    return single(
        resolver.in(ExpressionPosition.CONSTANT).resolve(syntax(parameter)),
        resolver.place(syntax(parameter)));
  }

  Expr constant(String parameter, double otherwise) {
    return has(parameter) ? constant(parameter) : Expr.number(otherwise);
  }

  /** A time on the user's clock, as the time since the start. */
  Expr time(String parameter, double otherwise) {
    return has(parameter) ? context.sinceStart(constant(parameter)) : Expr.number(otherwise);
  }

  static Expr single(Expr e, SourceLocation location) {
    if (e.free().isEmpty()) {
      return e;
    }
    throw location.error(
        e.free().get(0).op() == Op.AXIS
            ? "this has a value in every cell, where one number is needed. Use space_mean,"
                + " space_sd, space_min, space_max or probe."
            : "this depends on the index "
                + e.free().get(0)
                + ", where one number is needed. Move the sum inside, or pick an element.");
  }
}
