package org.manyfold.frontend;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.manyfold.input.Diagnostics;
import org.manyfold.input.Limits;
import org.manyfold.input.Numbers;
import org.manyfold.input.SourceLocation;
import org.manyfold.input.Words;
import org.manyfold.input.YamlNode;
import org.manyfold.model.Numerics;
import org.manyfold.model.Revision;
import org.manyfold.study.Point;

/** Points from a table as spreadsheets save it: a header of names, then rows of numbers. */
final class PointsFile {
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d+[.,]?\\d*|[.,]\\d+)([eE][-+]?\\d+)?");

  /** Could be a decimal or a whole number with a separator for thousands. */
  private static final Pattern GROUPED = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");

  /** Needs its blank, or a row that starts with a spreadsheet's #DIV/0! would vanish. */
  private static final String COMMENT = " *#( .*)?";

  private record Row(int line, List<String> cells) {}

  private final String file;
  private final char delimiter;

  /** Folders of earlier releases took 1.000 between tabs for 1, and have to open as they are. */
  private final boolean guessesPoint;

  private final List<Row> data;
  private final List<String> names = new ArrayList<>();
  private final List<Integer> columns = new ArrayList<>();

  PointsFile(String file, String text, Numerics numerics) {
    guessesPoint = !numerics.has(Revision.THOUSANDS_REFUSED);
    this.file = Words.printable(file);
    delimiter = delimiter(text);
    List<Row> rows = rows(text);
    int first =
        IntStream.range(0, rows.size()).filter(i -> isData(rows.get(i))).findFirst().orElse(0);
    if (first == 0) {
      throw new SourceLocation(this.file, 1, 1)
          .error(
              "no header with rows of numbers below it. Put the parameters' names in one row, and"
                  + " one point in each row after it.");
    }
    Row header = rows.get(first - 1);
    for (int column = 0; column < header.cells().size(); column++) {
      if (!header.cells().get(column).isEmpty()) {
        String name =
            SymbolTable.plain(YamlNode.of(header.cells().get(column), place(header, column)));
        if (names.contains(name)) {
          throw place(header, column).error("two columns are named " + name + ". Keep one.");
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

  /** A row with a number and no word, or with numbers in most cells; a title has neither. */
  private static boolean isData(Row row) {
    long numbers =
        row.cells().stream()
            .filter(cell -> cell.matches("[-+.,]*\\d[^\\p{L}]*([eE][-+]?\\d+)?"))
            .count();
    return 2 * numbers >= row.cells().stream().filter(cell -> !cell.isEmpty()).count()
        && numbers > 0;
  }

  /** Judges by the last row with numbers, which no title can mislead. */
  private static char delimiter(String text) {
    List<String> lines =
        text.lines().filter(line -> !line.isBlank() && !line.matches(COMMENT)).toList();
    String last =
        lines.stream().filter(line -> line.matches(".*\\d.*")).reduce("", (a, b) -> b).strip();
    for (char candidate : new char[] {';', '\t', '|'}) {
      if (last.indexOf(candidate) >= 0 && (candidate != '\t' || !last.matches(".*(,\t|\t,).*"))) {
        return candidate;
      }
    }
    // With one column, a comma can only be a decimal comma.
    String header =
        lines.stream()
            .takeWhile(line -> !line.matches("[\\s\"]*[-+−.,]*\\d.*"))
            .reduce("", (a, b) -> b);
    if (header.contains(",")) {
      return ',';
    }
    return header.strip().contains(" ") && last.contains(" ") ? ' ' : ';';
  }

  private List<Row> rows(String text) {
    String plain =
        text.replaceAll("\\p{Zs}", " ")
            .replaceAll("[−–]", "-")
            .replaceAll("(?m)^" + COMMENT + "$|\\p{Cf}", "");
    plain = delimiter == ' ' ? plain.replaceAll(" +", " ").replaceAll("(?m)^ ", "") : plain;
    CSVFormat format =
        CSVFormat.RFC4180
            .builder()
            .setDelimiter(delimiter)
            .setIgnoreSurroundingSpaces(true)
            .setTrim(true)
            .get();
    List<Row> rows = new ArrayList<>();
    try (CSVParser parser = CSVParser.parse(plain, format)) {
      for (CSVRecord record : parser) {
        if (record.stream().anyMatch(cell -> !cell.isEmpty())) {
          rows.add(new Row((int) parser.getCurrentLineNumber(), record.toList()));
        }
        if (rows.size() > Limits.POINTS) {
          throw SourceLocation.of(file)
              .error("more than " + Numbers.count(Limits.POINTS) + " points. Split the file.");
        }
      }
    } catch (IOException | UncheckedIOException e) {
      throw new SourceLocation(file, rows.isEmpty() ? 1 : rows.get(rows.size() - 1).line() + 1, 1)
          .error("a quote is not closed where it should be. Save the table again as CSV.");
    }
    return rows;
  }

  List<String> names() {
    return names;
  }

  List<Point> rows() {
    Set<Character> certain = new HashSet<>(delimiter == ',' ? Set.of('.') : Set.<Character>of());
    data.stream()
        .flatMap(row -> row.cells().stream())
        .filter(cell -> !GROUPED.matcher(cell).matches())
        .forEach(
            cell ->
                cell.chars().filter(c -> c == '.' || c == ',').forEach(c -> certain.add((char) c)));
    Diagnostics diagnostics = new Diagnostics();
    Map<Point, Row> points = new LinkedHashMap<>();
    for (Row row : data) {
      diagnostics.check(
          () -> {
            Row earlier = points.putIfAbsent(point(row, certain), row);
            if (earlier != null) {
              throw place(row, 0)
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
    for (int column = columns.get(columns.size() - 1) + 1; column < row.cells().size(); column++) {
      if (!row.cells().get(column).isEmpty()) {
        throw place(row, column)
            .error(
                "this row has more cells than the header. With decimal commas, separate the cells"
                    + " with semicolons.");
      }
    }
    return new Point(
        columns.stream().mapToDouble(column -> number(row, column, decimalMarks)).toArray());
  }

  private double number(Row row, int column, Set<Character> decimalMarks) {
    String cell = column < row.cells().size() ? row.cells().get(column) : "";
    double value =
        NUMBER.matcher(cell).matches() ? Double.parseDouble(cell.replace(',', '.')) : Double.NaN;
    if (!Double.isFinite(value)) {
      throw place(row, column)
          .error(
              Words.quote(cell)
                  + " is not a number. Give every cell a plain one, without units, % or separators"
                  + " for thousands.");
    }
    char mark = cell.contains(",") ? ',' : '.';
    boolean settled =
        decimalMarks.equals(Set.of(mark))
            || (guessesPoint && mark == '.' && decimalMarks.isEmpty() && delimiter != ';');
    if (GROUPED.matcher(cell).matches() && !settled) {
      throw place(row, column)
          .error(
              Words.quote(cell)
                  + " may be a decimal or have a separator for thousands. Write "
                  + cell
                  + "0 for the decimal, or drop the separator.");
    }
    return value;
  }

  /** The column of a place is the number of the cell. */
  private SourceLocation place(Row row, int column) {
    return new SourceLocation(file, row.line(), column + 1);
  }
}
