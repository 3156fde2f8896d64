package org.manyfold.frontend;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Parser;
import org.manyfold.expr.SyntaxTree;
import org.manyfold.expr.SyntaxTree.Kind;
import org.manyfold.input.Words;
import org.manyfold.input.YamlNode;

/** The left side of a definition: a name, and the indices over which it is defined. */
record LeftHandSide(String name, List<SyntaxTree> subscripts, YamlNode key) {
  static LeftHandSide of(YamlNode entry) {
    return of(entry.key(), entry.key().text(), 0);
  }

  /** Reads the part of a key that starts at an offset. */
  static LeftHandSide of(YamlNode key, String text, int offset) {
    if (!text.contains("[")) {
      return new LeftHandSide(
          SymbolTable.plain(YamlNode.of(text, key.place(offset))), List.of(), key);
    }
    SyntaxTree syntax = Parser.parse(text, position -> key.place(offset + position));
    if (syntax.kind() != Kind.SUBSCRIPTED) {
      throw key.error(
          Words.quote(text) + " is not a name with indices. Write it like N[i] or A[i,j].");
    }
    return new LeftHandSide(syntax.text(), syntax.parts(), key);
  }

  List<Expr> indices(ReadContext context) {
    List<Expr> indices = new ArrayList<>();
    for (SyntaxTree subscript : subscripts) {
      if (subscript.kind() != Kind.NAME || !context.names.is(subscript.text(), "index")) {
        throw key.error(
            Words.quote(subscript.canonical())
                + " is not an index. Declare one under model.indices and define all elements at"
                + " once; single out an element with if(i == 1, ..., ...) or a list.");
      }
      Expr index = context.names.use(subscript.text()).body();
      if (indices.contains(index)) {
        throw key.error(
            "the index "
                + index
                + " stands twice. Use a second index, and if(i == j, ..., ...) for the diagonal.");
      }
      indices.add(index);
    }
    return indices;
  }

  @Override
  public String toString() {
    return subscripts.isEmpty()
        ? name
        : name + subscripts.stream().map(SyntaxTree::text).collect(joining(",", "[", "]"));
  }
}
