package org.manyfold.read;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.input.Entry;
import org.manyfold.input.Numbers;
import org.manyfold.input.Place;
import org.manyfold.input.Section;
import org.manyfold.input.Words;
import org.manyfold.read.Names.Meaning;
import org.manyfold.study.Requirements;

/** Defines the parameters: numbers, formulas, lists, matrices, and those that are swept. */
final class ParameterReader {
  static final String KIND = "parameter";

  private ParameterReader() {}

  /**
   * Defines all.
   *
   * @param swept in the order of a point, with the place that sweeps each
   * @param settings values from the command line that replace those of the file
   * @return the swept names that the file does not list as parameters
   */
  static List<String> define(
      Reading reading, Section model, Map<String, Place> swept, Map<String, Entry> settings) {
    List<String> order = List.copyOf(swept.keySet());
    Function<String, Meaning> sweptMeaning =
        name -> Meaning.of(Expr.of(Op.SWEPT, name, order.indexOf(name), List.of()));
    reading.each(
        model,
        "parameters",
        entry -> {
          Head head = Head.of(entry);
          String name = head.name();
          reading.names.define(
              name,
              KIND,
              entry.key().place(),
              () -> {
                if ((swept.containsKey(name) || settings.containsKey(name))
                    && (entry.isList() || !head.subscripts().isEmpty())) {
                  throw entry
                      .key()
                      .error(
                          Words.quote(name)
                              + " has elements, so it cannot be swept or set. Write its elements in"
                              + " terms of a plain parameter, and sweep that.");
                }
                return swept.containsKey(name)
                    ? sweptMeaning.apply(name)
                    : meaning(reading, head, settings.getOrDefault(name, entry));
              });
        });
    List<String> undeclared = order.stream().filter(name -> !reading.names.has(name)).toList();
    for (String name : undeclared) {
      reading.problems.check(
          () ->
              reading.names.define(
                  name, KIND, requireNonNull(swept.get(name)), () -> sweptMeaning.apply(name)));
    }
    return undeclared;
  }

  private static Meaning meaning(Reading reading, Head head, Entry entry) {
    if (entry.isList()) {
      return table(reading, head.name(), entry);
    }
    List<Expr> indices = head.indices(reading);
    Expr value = reading.expression(entry, Context.CONSTANT, indices);
    if (!indices.isEmpty()) {
      return new Meaning(indices, value);
    }
    reading.requirements.add(
        entry.place(),
        List.of(value),
        Requirements.test(value, Double::isFinite, head.name(), "Give it a finite value."));
    return Meaning.of(Expr.named(Op.PARAMETER, head.name(), List.of(value)));
  }

  /** A list of constants, or a matrix written as a list of rows. */
  static Meaning table(Reading reading, String name, Entry list) {
    List<Entry> rows = list.items();
    boolean matrix = !rows.isEmpty() && rows.get(0).isList();
    int columns = matrix ? rows.get(0).items().size() : 1;
    if (rows.isEmpty() || columns == 0) {
      throw list.error("this list is empty. Give it at least one number.");
    }
    List<Expr> entries = new ArrayList<>();
    for (Entry row : rows) {
      if (row.isList() != matrix || row.items().size() != columns) {
        throw row.error(
            "this row is not as long as the first. Give every row "
                + Numbers.count(columns, "number")
                + ".");
      }
      row.items().forEach(item -> entries.add(reading.constant(item)));
    }
    List<Expr> indices =
        new ArrayList<>(List.of(Expr.named(Op.INDEX, "row", List.of(Expr.number(rows.size())))));
    if (matrix) {
      indices.add(Expr.named(Op.INDEX, "column", List.of(Expr.number(columns))));
    }
    List<Expr> args = new ArrayList<>(indices);
    args.add(0, Expr.of(Op.TABLE, name, columns, entries));
    return new Meaning(indices, Expr.named(Op.ELEMENT, "", args));
  }

  /** The parameters that hold one number. */
  static Map<String, Expr> scalars(Reading reading) {
    Map<String, Expr> scalars = new LinkedHashMap<>();
    for (String name : reading.names.all(KIND)) {
      Meaning meaning = reading.names.meaning(name);
      if (meaning.indices().isEmpty()) {
        scalars.put(name, meaning.body());
      }
    }
    return scalars;
  }
}
