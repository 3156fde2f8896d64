package org.manyfold.read;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Parser;
import org.manyfold.expr.Syntax;
import org.manyfold.expr.Syntax.Kind;
import org.manyfold.input.Entry;
import org.manyfold.input.Words;

/** The left side of a definition: a name, and the indices over which it is defined. */
record Head(String name, List<Syntax> subscripts, Entry key) {
  static Head of(Entry entry) {
    return of(entry.key(), entry.key().text(), 0);
  }

  /** Reads the part of a key that starts at an offset. */
  static Head of(Entry key, String text, int offset) {
    if (!text.contains("[")) {
      return new Head(Names.plain(Entry.of(text, key.place(offset))), List.of(), key);
    }
    Syntax syntax = Parser.parse(text, position -> key.place(offset + position));
    if (syntax.kind() != Kind.SUBSCRIPTED) {
      throw key.error(
          Words.quote(text) + " is not a name with indices. Write it like N[i] or A[i,j].");
    }
    return new Head(syntax.text(), syntax.parts(), key);
  }

  List<Expr> indices(Reading reading) {
    List<Expr> indices = new ArrayList<>();
    for (Syntax subscript : subscripts) {
      if (subscript.kind() != Kind.NAME || !reading.names.is(subscript.text(), "index")) {
        throw key.error(
            Words.quote(subscript.canonical())
                + " is not an index. Declare one under model.indices and define all elements at"
                + " once; single out an element with if(i == 1, ..., ...) or a list.");
      }
      Expr index = reading.names.use(subscript.text()).body();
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
        : name + subscripts.stream().map(Syntax::text).collect(joining(",", "[", "]"));
  }
}
