package org.manyfold.frontend;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.manyfold.expr.Evaluator;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.expr.SparseMatrix;
import org.manyfold.input.Limits;
import org.manyfold.input.Numbers;
import org.manyfold.input.YamlNode;
import org.manyfold.input.YamlSection;
import org.manyfold.study.Requirements;

/** Reads a parameter from a file: a vector, a matrix, or the links of a network. */
final class MatrixReader {
  private final ReadContext context;
  private final String name;
  private final YamlSection section;
  private final DataFile file;

  /** Those of the left side, which may have none. */
  private final List<Expr> declared;

  MatrixReader(ReadContext context, LeftHandSide left, YamlNode entry) {
    this.context = context;
    name = left.name();
    declared = left.indices(context);
    section = context.section(entry, "file", "column", "symmetric");
    file =
        context.dataFile(
            section.need("file", name + ".csv"),
            declared.isEmpty()
                ? DataFile.Shape.VECTOR_OR_MATRIX
                : declared.size() == 1 ? DataFile.Shape.VECTOR : DataFile.Shape.MATRIX);
  }

  SymbolTable.Expansion read() {
    List<Integer> columns = file.columns();
    OptionalInt from = file.find("from", "source", "src");
    OptionalInt to = file.find("to", "target", "dst");
    if (declared.size() != 1 && from.isPresent() && to.isPresent()) {
      List<Integer> others =
          columns.stream()
              .filter(column -> column != from.getAsInt() && column != to.getAsInt())
              .toList();
      return links(nodes(from.getAsInt()), nodes(to.getAsInt()), weightColumn(others));
    }
    if (section.has("symmetric")) {
      throw section
          .need("symmetric", "")
          .error("symmetric is for a list of links. Give the file the header from, to, weight.");
    }
    List<Integer> chosen =
        section.get("column").map(column -> List.of(file.column(column))).orElse(columns);
    if (declared.size() == 1 && chosen.size() > 1 && file.rows() > 1) {
      throw section.error(
          "the file has "
              + chosen.size()
              + " columns. Say which holds "
              + name
              + ", as in column: 2");
    }
    requireWithinLimit((double) file.rows() * chosen.size());
    double[] entries = new double[file.rows() * chosen.size()];
    Arrays.setAll(entries, i -> file.number(i / chosen.size(), chosen.get(i % chosen.size())));
    boolean vector = declared.size() < 2 && (file.rows() == 1 || chosen.size() == 1);
    return table(entries, vector ? List.of(entries.length) : List.of(file.rows(), chosen.size()));
  }

  private void requireWithinLimit(double entries) {
    if (entries > Limits.TABLE_ENTRIES) {
      throw section.error(
          "this has "
              + Numbers.rounded(entries, 15)
              + " entries, and the limit is "
              + Numbers.count(Limits.TABLE_ENTRIES)
              + ". Use a smaller table.");
    }
  }

  /** -1 if there is none. */
  private int weightColumn(List<Integer> others) {
    if (section.has("column")) {
      return file.column(section.need("column", ""));
    }
    if (others.size() > 1) {
      return file.find("weight")
          .orElseThrow(
              () ->
                  section.error(
                      "the file has several columns besides from and to. Say which holds the"
                          + " weight, as in column: "
                          + (others.get(0) + 1)));
    }
    return others.isEmpty() ? -1 : others.get(0);
  }

  private SymbolTable.Expansion links(int[] from, int[] to, int weight) {
    boolean symmetric =
        section
            .get("symmetric")
            .map(flag -> flag.keyword("true", "false").equals("true"))
            .orElse(false);

    int highest = IntStream.concat(IntStream.of(from), IntStream.of(to)).max().orElseThrow();
    int rows =
        size(0, symmetric || declared.isEmpty() ? highest : IntStream.of(from).max().orElseThrow());
    int across =
        size(1, symmetric || declared.isEmpty() ? highest : IntStream.of(to).max().orElseThrow());
    requireWithinLimit(from.length);
    List<SparseMatrix.Entry> entries = new ArrayList<>();
    Map<Long, Integer> given = new HashMap<>();
    for (int link = 0; link < from.length; link++) {
      int row = (symmetric ? Math.min(from[link], to[link]) : from[link]) - 1;
      int column = from[link] + to[link] - 2 - row;
      Integer earlier = given.putIfAbsent((long) row * across + column, link);
      if (earlier != null) {
        throw file.place(link, 0)
            .error(
                "this link is on line "
                    + file.place(earlier, 0).line()
                    + " already. List each once"
                    + (symmetric ? ", in either direction." : "."));
      }
      double value = weight < 0 ? 1 : file.number(link, weight);
      entries.add(new SparseMatrix.Entry(row, column, value));
      if (symmetric && row != column) {
        entries.add(new SparseMatrix.Entry(column, row, value));
      }
    }
    List<Integer> sizes = List.of(rows, across);
    declare(sizes, ", from " + Numbers.count(from.length, "link"));
    return ParameterReader.elementOf(
        Expr.table(name, new SparseMatrix(rows, across, entries)), sizes);
  }

  /** The last nodes of a network may have no links, and then only the indices tell of them. */
  private int size(int dimension, int highest) {
    Expr range = dimension < declared.size() ? declared.get(dimension).arg(0) : Expr.ZERO;
    return range.contains(Op.SWEPT)
        ? highest
        : (int) Math.max(highest, Math.min(Limits.INDEX_SIZE, Evaluator.of().value(range)));
  }

  private int[] nodes(int column) {
    return IntStream.range(0, file.rows())
        .map(
            row -> {
              double node = file.number(row, column);
              if (!Requirements.wholeUpTo(Limits.INDEX_SIZE).test(node)) {
                throw file.place(row, column)
                    .error(
                        Numbers.exact(node)
                            + " is not the number of a node. Count them from 1, up to "
                            + Numbers.count(Limits.INDEX_SIZE)
                            + ".");
              }
              return (int) node;
            })
        .toArray();
  }

  private void declare(List<Integer> sizes, String origin) {
    String shape = sizes.stream().map(String::valueOf).collect(joining(" by "));
    List<Expr> ranges = declared.stream().map(index -> index.arg(0)).toList();
    context.requirements.add(
        section.need("file", "").location(),
        ranges,
        point ->
            ranges.isEmpty()
                    || ranges.stream().map(range -> (int) point.value(range)).toList().equals(sizes)
                ? null
                : "the file gives "
                    + shape
                    + " numbers, but the indices of "
                    + name
                    + " ask for "
                    + ranges.stream()
                        .map(range -> Numbers.exact(point.value(range)))
                        .collect(joining(" by "))
                    + ". Change one of the two; a list of links needs the header from, to,"
                    + " weight.");
    context.dataLines.add(name + ": " + shape + " numbers" + origin);
  }

  private SymbolTable.Expansion table(double[] entries, List<Integer> sizes) {
    declare(sizes, "");
    Map<Double, Expr> known = new HashMap<>();
    return ParameterReader.table(
        name,
        Arrays.stream(entries)
            .mapToObj(entry -> known.computeIfAbsent(entry, Expr::number))
            .toList(),
        sizes);
  }
}
