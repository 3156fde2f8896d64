package org.manyfold.frontend;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.manyfold.input.Limits;
import org.manyfold.input.Numbers;
import org.manyfold.input.SourceLocation;
import org.manyfold.input.Words;

/** The cells of a table as spreadsheets save it, with any separator and either decimal mark. */
final class Spreadsheet {
  static final Pattern NUMBER = Pattern.compile("[-+]?(\\d+[.,]?\\d*|[.,]\\d+)([eE][-+]?\\d+)?");

  /** Could be a decimal or a whole number with a separator for thousands. */
  private static final Pattern GROUPED = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");

  private static final Pattern NUMERIC = Pattern.compile("[-+.,]*\\d[^\\p{L}]*([eE][-+]?\\d+)?");

  /** Needs its blank, or a row that starts with a spreadsheet's #DIV/0! would vanish. */
  private static final String COMMENT = " *#( .*)?";

  record Row(int line, List<String> cells) {
    String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }

    /** Without the empty cells at its end. */
    int width() {
      int width = cells.size();
      while (cells.get(width - 1).isEmpty()) {
        width--;
      }
      return width;
    }

    boolean isNumeric(int column) {
      return NUMERIC.matcher(cell(column)).matches();
    }

    /** A row with a number and no word, or with numbers in most cells; a title has neither. */
    boolean isData() {
      long numbers = IntStream.range(0, cells.size()).filter(this::isNumeric).count();
      return 2 * numbers >= cells.stream().filter(cell -> !cell.isEmpty()).count() && numbers > 0;
    }
  }

  private final String file;
  private final char delimiter;
  private final List<Row> rows;

  Spreadsheet(String file, String text, char delimiter) {
    this.file = Words.printable(file);
    this.delimiter = delimiter;
    rows = parse(text);
  }

  /** Those that are not blank and no comment. */
  static List<String> lines(String text) {
    return text.lines().filter(line -> !line.isBlank() && !line.matches(COMMENT)).toList();
  }

  /** Judges by one line with numbers, which no title can mislead. A single column gets ';'. */
  static char delimiter(List<String> lines, String sample) {
    for (char candidate : new char[] {';', '\t', '|'}) {
      if (sample.indexOf(candidate) >= 0
          && (candidate != '\t' || !sample.matches(".*(,\t|\t,).*"))) {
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
    return header.strip().contains(" ") && sample.contains(" ") ? ' ' : ';';
  }

  private List<Row> parse(String text) {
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
    List<Row> found = new ArrayList<>();
    try (CSVParser parser = CSVParser.parse(plain, format)) {
      for (CSVRecord record : parser) {
        if (record.stream().anyMatch(cell -> !cell.isEmpty())) {
          found.add(new Row((int) parser.getCurrentLineNumber(), record.toList()));
        }
        if (found.size() > Limits.POINTS) {
          throw SourceLocation.of(file)
              .error("more than " + Numbers.count(Limits.POINTS) + " rows. Split the file.");
        }
      }
    } catch (IOException | UncheckedIOException e) {
      throw new SourceLocation(
              file, found.isEmpty() ? 1 : found.get(found.size() - 1).line() + 1, 1)
          .error("a quote is not closed where it should be. Save the table again as CSV.");
    }
    return found;
  }

  /** Those that are not empty. */
  List<Row> rows() {
    return rows;
  }

  /** The decimal marks that some cells show beyond doubt. */
  Set<Character> decimalMarks(Stream<String> cells) {
    Set<Character> certain = new HashSet<>(delimiter == ',' ? Set.of('.') : Set.<Character>of());
    cells
        .filter(cell -> !GROUPED.matcher(cell).matches())
        .forEach(
            cell ->
                cell.chars().filter(c -> c == '.' || c == ',').forEach(c -> certain.add((char) c)));
    return certain;
  }

  double number(Row row, int column, Set<Character> decimalMarks) {
    String cell = row.cell(column);
    double value =
        NUMBER.matcher(cell).matches() ? Double.parseDouble(cell.replace(',', '.')) : Double.NaN;
    if (!Double.isFinite(value)) {
      throw place(row, column)
          .error(
              Words.quote(cell)
                  + " is not a number. Give every cell a plain one, without units, % or separators"
                  + " for thousands.");
    }
    if (GROUPED.matcher(cell).matches()
        && !decimalMarks.equals(Set.of(cell.contains(",") ? ',' : '.'))) {
      throw place(row, column)
          .error(
              Words.quote(cell)
                  + " may be a decimal or have a separator for thousands. Write "
                  + cell
                  + "0 for the decimal, or drop the separator.");
    }
    return value;
  }

  void refuseCellsFrom(Row row, int width) {
    for (int column = width; column < row.cells().size(); column++) {
      if (!row.cell(column).isEmpty()) {
        throw place(row, column)
            .error(
                "this row has more cells than the header. With decimal commas, separate the cells"
                    + " with semicolons.");
      }
    }
  }

  SourceLocation start() {
    return new SourceLocation(file, 1, 1);
  }

  /** The column of a place is the number of the cell. */
  SourceLocation place(Row row, int column) {
    return new SourceLocation(file, row.line(), column + 1);
  }
}
