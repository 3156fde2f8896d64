package org.manyfold.frontend;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.expr.Strictness;
import org.manyfold.frontend.SymbolTable.Expansion;
import org.manyfold.input.Numbers;
import org.manyfold.input.SourceLocation;
import org.manyfold.input.Words;
import org.manyfold.input.YamlNode;
import org.manyfold.input.YamlSection;
import org.manyfold.model.RandomParameter;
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
      ReadContext context,
      YamlSection model,
      Map<String, SourceLocation> swept,
      Map<String, YamlNode> settings) {
    List<String> order = List.copyOf(swept.keySet());
    Function<String, Expansion> sweptMeaning =
        name -> Expansion.of(Expr.of(Op.SWEPT, name, order.indexOf(name), List.of()));
    context.each(
        model,
        "parameters",
        entry -> {
          LeftHandSide left = LeftHandSide.of(entry);
          String name = left.name();
          context.names.define(
              name,
              KIND,
              entry.key().location(),
              () -> {
                if ((swept.containsKey(name) || settings.containsKey(name))
                    && (!entry.isText() || !left.subscripts().isEmpty())) {
                  throw entry
                      .key()
                      .error(
                          Words.quote(name)
                              + " has elements, so it cannot be swept or set. Write its elements in"
                              + " terms of a plain parameter, and sweep that.");
                }
                return swept.containsKey(name)
                    ? sweptMeaning.apply(name)
                    : meaning(context, left, settings.getOrDefault(name, entry));
              });
        });
    List<String> undeclared = order.stream().filter(name -> !context.names.has(name)).toList();
    for (String name : undeclared) {
      context.diagnostics.check(
          () ->
              context.names.define(
                  name, KIND, requireNonNull(swept.get(name)), () -> sweptMeaning.apply(name)));
    }
    return undeclared;
  }

  private static Expansion meaning(ReadContext context, LeftHandSide left, YamlNode entry) {
    if (entry.isList()) {
      return table(context, left.name(), entry);
    }
    if (entry.isMapping()) {
      return new MatrixReader(context, left, entry).read();
    }
    List<Expr> indices = left.indices(context);
    Expr value =
        context.expression(
            entry,
            context.hasEquations ? ExpressionPosition.PARAMETER : ExpressionPosition.CONSTANT,
            indices);
    if (!value.isConstant()) {
      Expr reference = Expr.named(Op.STORED, left.name(), indices);
      context.randomParameters.add(new RandomParameter(reference, Strictness.of(value)));
      return new Expansion(indices, reference);
    }
    if (!indices.isEmpty()) {
      return new Expansion(indices, value);
    }
    context.requirements.add(
        entry.location(),
        List.of(value),
        Requirements.test(value, Double::isFinite, left.name(), "Give it a finite value."));
    return Expansion.of(Expr.named(Op.PARAMETER, left.name(), List.of(value)));
  }

  /** A list of constants, or a matrix written as a list of rows. */
  static Expansion table(ReadContext context, String name, YamlNode list) {
    List<YamlNode> rows = list.items();
    boolean matrix = !rows.isEmpty() && rows.get(0).isList();
    int columns = matrix ? rows.get(0).items().size() : 1;
    if (rows.isEmpty() || columns == 0) {
      throw list.error("this list is empty. Give it at least one number.");
    }
    List<Expr> entries = new ArrayList<>();
    for (YamlNode row : rows) {
      if (row.isList() != matrix || row.items().size() != columns) {
        throw row.error(
            "this row is not as long as the first. Give every row "
                + Numbers.count(columns, "number")
                + ".");
      }
      row.items().forEach(item -> entries.add(context.constant(item)));
    }
    return table(name, entries, matrix ? List.of(rows.size(), columns) : List.of(rows.size()));
  }

  /** With the number of rows, and of a matrix that of its columns too. */
  static Expansion table(String name, List<Expr> entries, List<Integer> sizes) {
    int columns = sizes.size() > 1 ? sizes.get(1) : 1;
    return elementOf(Expr.of(Op.TABLE, name, columns, entries), sizes);
  }

  static Expansion elementOf(Expr table, List<Integer> sizes) {
    List<Expr> indices =
        IntStream.range(0, sizes.size())
            .mapToObj(
                d ->
                    Expr.named(
                        Op.INDEX, d == 0 ? "row" : "column", List.of(Expr.number(sizes.get(d)))))
            .toList();
    List<Expr> args = new ArrayList<>(indices);
    args.add(0, table);
    return new Expansion(indices, Expr.named(Op.ELEMENT, "", args));
  }

  /** The parameters that hold one number. */
  static Map<String, Expr> scalars(ReadContext context) {
    Map<String, Expr> scalars = new LinkedHashMap<>();
    for (String name : context.names.all(KIND)) {
      Expansion expansion = context.names.expand(name);
      if (expansion.indices().isEmpty()) {
        scalars.put(name, expansion.body());
      }
    }
    return scalars;
  }
}
