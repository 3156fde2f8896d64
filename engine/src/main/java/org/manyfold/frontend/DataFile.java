package org.manyfold.frontend;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.manyfold.frontend.Spreadsheet.Row;
import org.manyfold.input.Numbers;
import org.manyfold.input.SourceLocation;
import org.manyfold.input.Words;
import org.manyfold.input.YamlNode;

/** A rectangle of numbers from a file, below any title and header. */
final class DataFile {
  /** From the middle, where no title is. The fullest shows the separator. */
  private static final int SAMPLED_LINES = 5;

  /** What programs write for a missing value, and numbers with a letter for a digit. */
  private static final Pattern BROKEN =
      Pattern.compile(
          "NA|N/A|n/a|NaN|nan|NULL|null|None|-?[Ii]nf|[-?.]+|#[A-Z/0]+[!?]?|[-+]?[\\dO.,]+");

  private final Spreadsheet sheet;
  private final List<Row> heading;
  private final List<Row> data;
  private final int width;
  private final Set<Character> decimalMarks;

  /** What a file is expected to hold, which settles what a comma and a word mean. */
  enum Shape {
    /** The first column is the argument. */
    SERIES,
    VECTOR,
    MATRIX,
    VECTOR_OR_MATRIX
  }

  DataFile(String file, String text, Shape shape) {
    sheet = new Spreadsheet(file, text, delimiter(file, text, shape));
    List<Row> rows = sheet.rows();
    int first =
        IntStream.range(0, rows.size())
            .filter(i -> startsData(rows.get(i), shape))
            .findFirst()
            .orElseThrow(
                () ->
                    sheet
                        .start()
                        .error(
                            "this file has no rows of numbers."
                                + (shape == Shape.SERIES
                                    ? " Its first column has to be a number, such as days since the"
                                        + " start, and no date."
                                    : " Save the table as CSV.")));
    while (first > 0 && isBrokenData(rows.get(first - 1), rows.get(first).width())) {
      first--;
    }
    heading = rows.subList(0, first);
    data =
        rows.subList(first, rows.size()).stream()
            .filter(
                row ->
                    heading.isEmpty()
                        || !row.cells().equals(heading.get(heading.size() - 1).cells()))
            .toList();
    width = header().map(Row::width).orElse(data.get(0).width());
    for (Row row : data) {
      if (row.cells().size() < width || (header().isEmpty() && row.width() > width)) {
        throw sheet
            .place(row, Math.min(width, row.cells().size()))
            .error(
                "this row has "
                    + Numbers.count(row.width(), "cell")
                    + ", and the "
                    + (header().isEmpty() ? "first" : "header")
                    + " has "
                    + width
                    + ". Give every row as many.");
      }
      sheet.refuseCellsFrom(row, width);
    }
    decimalMarks =
        sheet.decimalMarks(
            data.stream()
                .flatMap(row -> row.cells().stream())
                .filter(cell -> Spreadsheet.NUMBER.matcher(cell).matches()));
  }

  /** A first row with a gap or a slip in it must not pass for the header. */
  private static boolean isBrokenData(Row row, int width) {
    return row.width() == width
        && IntStream.range(0, width)
            .allMatch(
                column -> row.isNumeric(column) || BROKEN.matcher(row.cell(column)).matches());
  }

  private static boolean startsData(Row row, Shape shape) {
    return shape == Shape.SERIES ? row.isNumeric(0) : row.isData() && !numbersColumns(row);
  }

  /**
   * As pandas heads a matrix: an empty cell above the labels of the rows, and then 0, 1, 2 or 1, 2,
   * 3.
   */
  private static boolean numbersColumns(Row row) {
    int first = row.cell(1).equals("0") ? 0 : 1;
    return row.cell(0).isEmpty()
        && IntStream.range(1, row.width())
            .allMatch(column -> row.cell(column).equals(Integer.toString(first + column - 1)));
  }

  private static char delimiter(String file, String text, Shape shape) {
    List<String> lines = Spreadsheet.lines(text);
    List<String> numeric = lines.stream().filter(line -> line.matches(".*\\d.*")).toList();
    String sample =
        numeric.stream()
            .skip(numeric.size() / 2)
            .limit(SAMPLED_LINES)
            .max(Comparator.comparingLong(line -> line.chars().filter(Character::isDigit).count()))
            .orElse("")
            .replaceAll("\\p{Zs}", " ")
            .trim()
            .replace('−', '-');
    char usual = Spreadsheet.delimiter(lines, sample);
    boolean oneNumber = Spreadsheet.NUMBER.matcher(sample.replace("\"", "")).matches();
    if (usual == ',' && !sample.contains(",") && sample.contains(" ")) {
      return ' ';
    }
    if (usual != ';' || sample.contains(";") || (oneNumber && shape == Shape.VECTOR)) {
      return usual;
    }
    if (oneNumber && shape == Shape.VECTOR_OR_MATRIX) {
      if (sample.contains(",") && lines.get(0).matches("[-+−\\d., ]*")) {
        throw new SourceLocation(Words.printable(file), 1, 1)
            .error(
                "a comma here may be a decimal mark, or part two columns. Add a header, or write"
                    + " the parameter with its indices.");
      }
      return usual;
    }
    return sample.contains(",") && (sample.contains(", ") || !sample.contains(" ")) ? ',' : ' ';
  }

  /** The last line above the numbers, unless it is too short to be more than a title. */
  private Optional<Row> header() {
    return heading.stream()
        .reduce((a, b) -> b)
        .filter(row -> row.width() > 1 || data.get(0).width() == 1);
  }

  int rows() {
    return data.size();
  }

  /** Those of numbers. A first one with words, or with an empty header, only labels the rows. */
  List<Integer> columns() {
    boolean labels =
        width > 1
            && ((header().isPresent() && name(0).isEmpty())
                || data.stream().noneMatch(row -> row.isNumeric(0)));
    return IntStream.range(labels ? 1 : 0, width)
        .filter(
            column ->
                !name(column).isEmpty()
                    || data.stream().anyMatch(row -> !row.cell(column).isEmpty()))
        .boxed()
        .toList();
  }

  /** Empty if it has none. A line of units may leave it to the line before. */
  String name(int column) {
    return header().isEmpty()
        ? ""
        : heading.stream()
            .filter(row -> row.width() == width)
            .map(row -> row.cell(column))
            .filter(cell -> !cell.isEmpty())
            .findFirst()
            .orElse("");
  }

  /** The first column that has one of some names in a line above the numbers. */
  OptionalInt find(String... names) {
    return IntStream.range(0, width)
        .filter(
            column ->
                heading.stream()
                    .anyMatch(row -> List.of(names).contains(Words.fold(row.cell(column)))))
        .findFirst();
  }

  /** The column with a name in any line above the numbers, or else with that number, from 1. */
  int column(YamlNode wanted) {
    String name = wanted.text().strip();
    for (UnaryOperator<String> spelling :
        List.<UnaryOperator<String>>of(text -> text, Words::fold)) {
      int[] found =
          IntStream.range(0, width)
              .filter(
                  column ->
                      heading.stream()
                          .filter(row -> row.width() > 1 || width == 1)
                          .anyMatch(
                              row -> spelling.apply(row.cell(column)).equals(spelling.apply(name))))
              .toArray();
      if (found.length > 1) {
        throw wanted.error(
            "two columns are named " + Words.quote(name) + ". Give the number of one.");
      }
      if (found.length == 1) {
        return found[0];
      }
    }
    if (name.matches("[1-9]\\d{0,6}") && Integer.parseInt(name) <= width) {
      return Integer.parseInt(name) - 1;
    }
    throw wanted.error(
        "the file has no column "
            + Words.quote(name)
            + ". "
            + (header().isPresent()
                ? Words.suggest(
                    name, columns().stream().map(this::name).map(Words::printable).toList())
                : "Give its number, from 1 to " + width + "."));
  }

  double number(int row, int column) {
    return sheet.number(data.get(row), column, decimalMarks);
  }

  double[] numbers(int column) {
    return IntStream.range(0, rows()).mapToDouble(row -> number(row, column)).toArray();
  }

  SourceLocation place(int row, int column) {
    return sheet.place(data.get(row), column);
  }
}
