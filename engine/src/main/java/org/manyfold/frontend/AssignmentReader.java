package org.manyfold.frontend;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.expr.Strictness;
import org.manyfold.expr.SyntaxTree;
import org.manyfold.expr.SyntaxTree.Kind;
import org.manyfold.input.InputException;
import org.manyfold.input.Numbers;
import org.manyfold.input.Words;
import org.manyfold.input.YamlNode;
import org.manyfold.model.Event;
import org.manyfold.model.Variable;

/** Reads the {@code set} of one event. */
final class AssignmentReader {
  private final ReadContext context;
  private final List<Variable> states;
  private final List<Expr> eventIndices;

  AssignmentReader(ReadContext context, List<Variable> states, List<Expr> eventIndices) {
    this.context = context;
    this.states = states;
    this.eventIndices = eventIndices;
  }

  List<Event.Assignment> read(List<YamlNode> entries) {
    List<Event.Assignment> all = new ArrayList<>();
    entries.forEach(entry -> context.diagnostics.check(() -> all.add(read(entry))));
    if (all.size() < entries.size()) {
      throw InputException.consequence();
    }
    return all;
  }

  private Event.Assignment read(YamlNode entry) {
    LeftHandSide left = LeftHandSide.of(entry);
    Variable state = state(left);
    List<Expr> own = state.indices();
    if (!left.subscripts().isEmpty() && left.subscripts().size() != own.size()) {
      throw left.key()
          .error(
              state.name()
                  + " takes "
                  + Numbers.count(own.size(), "subscript")
                  + ". Write it as in its equation.");
    }
    List<Expr> subscripts = new ArrayList<>();
    List<Expr> known = new ArrayList<>(eventIndices);
    Expr applies = Expr.ONE;
    for (int d = 0; d < own.size(); d++) {
      Expr index = left.subscripts().isEmpty() ? own.get(d) : bareIndex(left.subscripts().get(d));
      if (index != null && !subscripts.contains(index)) {
        requireSameRange(left, index, own.get(d));
        subscripts.add(index);
        if (!known.contains(index)) {
          known.add(index);
        }
      } else {
        // A formula picks one of the elements, all of which are gone through.
        NameResolver resolver =
            new NameResolver(context, left.key(), ExpressionPosition.CONSTANT, known);
        Expr picked = resolver.resolve(left.subscripts().get(d));
        resolver.requireInRange(
            new SyntaxTree(Kind.NAME, state.name(), List.of(), 0), picked, own.get(d));
        Expr any = Expr.named(Op.INDEX, "element " + (d + 1), own.get(d).args());
        subscripts.add(any);
        applies = Algebra.multiply(applies, Expr.of(Op.EQUAL, any, picked));
      }
    }
    subscripts.addAll(context.space.variables());
    Expr value =
        Strictness.of(context.expression(entry, ExpressionPosition.SET, List.copyOf(known)));
    return new Event.Assignment(
        Expr.named(Op.STATE, state.name(), subscripts),
        applies,
        state.storesLogarithm() ? Algebra.log(value) : value);
  }

  private Variable state(LeftHandSide left) {
    String name = left.name();
    return states.stream()
        .filter(state -> state.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                context.incomplete
                    ? InputException.consequence()
                    : left.key()
                        .error(
                            context.names.has(name)
                                ? "an event sets states, and "
                                    + Words.quote(name)
                                    + " is defined at "
                                    + context.names.place(name)
                                    + ". To let it change, move it to model.initial; it needs no"
                                    + " equation."
                                : Words.quote(name)
                                    + " is not a state. "
                                    + Words.suggest(
                                        name, states.stream().map(Variable::name).toList())
                                    + " One that only events change needs just a value under"
                                    + " model.initial."));
  }

  private @Nullable Expr bareIndex(SyntaxTree subscript) {
    return subscript.kind() == Kind.NAME && context.names.is(subscript.text(), "index")
        ? context.names.use(subscript.text()).body()
        : null;
  }

  private void requireSameRange(LeftHandSide left, Expr index, Expr own) {
    context.requirements.add(
        left.key().location(),
        List.of(index, own),
        point ->
            point.value(index.arg(0)) == point.value(own.arg(0))
                ? null
                : "the index "
                    + index
                    + " does not run over the elements of "
                    + left.name()
                    + ". Use "
                    + own
                    + ", or write "
                    + left.name()
                    + "["
                    + index
                    + " + 0] for the first ones.");
  }
}
