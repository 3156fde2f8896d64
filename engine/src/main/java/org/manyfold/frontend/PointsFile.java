package org.manyfold.frontend;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.manyfold.frontend.Spreadsheet.Row;
import org.manyfold.input.Diagnostics;
import org.manyfold.input.YamlNode;
import org.manyfold.model.Numerics;
import org.manyfold.model.Revision;
import org.manyfold.study.Point;

/** Points from a table: a header of names, then rows of numbers. */
final class PointsFile {
  private final Spreadsheet sheet;

  /** Folders of earlier releases took 1.000 between tabs for 1, and have to open as they are. */
  private final boolean guessesPoint;

  private final List<Row> data;
  private final List<String> names = new ArrayList<>();
  private final List<Integer> columns = new ArrayList<>();

  PointsFile(String file, String text, Numerics numerics) {
    List<String> lines = Spreadsheet.lines(text);
    char delimiter =
        Spreadsheet.delimiter(
            lines,
            lines.stream().filter(line -> line.matches(".*\\d.*")).reduce("", (a, b) -> b).strip());
    guessesPoint = !numerics.has(Revision.THOUSANDS_REFUSED) && delimiter != ';';
    sheet = new Spreadsheet(file, text, delimiter);
    List<Row> rows = sheet.rows();
    int first =
        IntStream.range(0, rows.size()).filter(i -> rows.get(i).isData()).findFirst().orElse(0);
    if (first == 0) {
      throw sheet
          .start()
          .error(
              "no header with rows of numbers below it. Put the parameters' names in one row, and"
                  + " one point in each row after it.");
    }
    Row header = rows.get(first - 1);
    for (int column = 0; column < header.cells().size(); column++) {
      if (!header.cell(column).isEmpty()) {
        String name =
            SymbolTable.plain(YamlNode.of(header.cell(column), sheet.place(header, column)));
        if (names.contains(name)) {
          throw sheet.place(header, column).error("two columns are named " + name + ". Keep one.");
        }
        names.add(name);
        columns.add(column);
      }
    }
    data =
        rows.subList(first, rows.size()).stream()
            .filter(row -> !row.cells().equals(header.cells()))
            .toList();
  }

  List<String> names() {
    return names;
  }

  List<Point> rows() {
    Set<Character> seen = sheet.decimalMarks(data.stream().flatMap(row -> row.cells().stream()));
    Diagnostics diagnostics = new Diagnostics();
    Map<Point, Row> points = new LinkedHashMap<>();
    for (Row row : data) {
      diagnostics.check(
          () -> {
            Row earlier =
                points.putIfAbsent(
                    point(row, guessesPoint && seen.isEmpty() ? Set.of('.') : seen), row);
            if (earlier != null) {
              throw sheet
                  .place(row, 0)
                  .error(
                      "this point is on line "
                          + earlier.line()
                          + " already. Remove one; to repeat a point, raise realizations.");
            }
          });
    }
    diagnostics.throwIfAny();
    return List.copyOf(points.keySet());
  }

  private Point point(Row row, Set<Character> decimalMarks) {
    sheet.refuseCellsFrom(row, columns.get(columns.size() - 1) + 1);
    return new Point(
        columns.stream().mapToDouble(column -> sheet.number(row, column, decimalMarks)).toArray());
  }
}
