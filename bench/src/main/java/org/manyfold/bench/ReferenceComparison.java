package org.manyfold.bench;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.manyfold.folder.FolderSnapshot;
import org.manyfold.folder.TableRow;
import org.manyfold.input.Numbers;
import org.manyfold.study.Table;
import org.manyfold.text.TextTable;

/** A folder's values beside independent ones. */
final class ReferenceComparison {
  /** With about 300 comparisons, a false alarm has a chance of about 2%. */
  private static final double LIMIT = 4;

  private final FolderSnapshot folder;
  private final Map<Table, List<TableRow>> tables = new EnumMap<>(Table.class);
  private final List<List<Object>> rows = new ArrayList<>();
  private boolean agrees = true;

  ReferenceComparison(FolderSnapshot folder) {
    this.folder = folder;
  }

  static List<CSVRecord> reference(String name) {
    try (CSVParser parser =
        CSVFormat.DEFAULT
            .builder()
            .setHeader()
            .get()
            .parse(Files.newBufferedReader(Path.of("bench/reference", name + ".csv")))) {
      return parser.getRecords();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * A row about a quantity, at a point that is given as names and values; none if it was not swept.
   */
  Optional<Own> at(Table table, String quantity, String... point) {
    String label =
        quantity
            + IntStream.range(0, point.length / 2)
                .mapToObj(i -> " " + point[2 * i] + "=" + point[2 * i + 1])
                .collect(joining());
    return tables.computeIfAbsent(table, folder::rows).stream()
        .filter(
            row ->
                row.cells().contains(quantity)
                    && IntStream.range(0, point.length / 2)
                        .allMatch(
                            i -> row.real(point[2 * i]) == Double.parseDouble(point[2 * i + 1])))
        .findFirst()
        .map(
            row ->
                new Own(
                    label,
                    row,
                    row.real(
                        table == Table.SUMMARY
                            ? "mean"
                            : table == Table.OUTCOMES ? "probability" : "value")));
  }

  /** One of Manyfold's values. */
  final class Own {
    private final String label;
    private final TableRow row;
    private final double value;

    private Own(String label, TableRow row, double value) {
      this.label = label;
      this.row = row;
      this.value = value;
    }

    void is(double expected, double tolerance) {
      note(expected, tolerance / LIMIT);
    }

    void agrees(CSVRecord reference, String column) {
      note(
          number(reference, column), Math.hypot(row.real("se"), number(reference, column + "_se")));
    }

    /** Takes the larger of the two spreads, as a few runs say little about their own. */
    void agreesAsMean(CSVRecord reference, String column) {
      double theirs = number(reference, column + "_se");
      note(
          number(reference, column),
          Math.hypot(
              theirs,
              Math.max(
                  row.cell("se") == null ? 0 : row.real("se"),
                  theirs * Math.sqrt(number(reference, "n") / row.real("samples")))));
    }

    /** With the pooled error, which is not zero where one side saw no event. */
    void agreesAsShare(CSVRecord reference, String column) {
      double theirs = number(reference, "n");
      double ours = row.real("samples");
      double pooled = (number(reference, column) * theirs + value * ours + 1) / (theirs + ours + 2);
      note(number(reference, column), Math.sqrt(pooled * (1 - pooled) * (1 / theirs + 1 / ours)));
    }

    void occurs(boolean expected) {
      new Own(label + " occurs", row, Math.signum(value)).is(expected ? 1 : 0, 0);
    }

    private void note(double expected, double error) {
      boolean close = Math.abs(value - expected) <= LIMIT * error;
      agrees &= close;
      rows.add(
          List.of(
              label,
              value,
              expected,
              Double.parseDouble(Numbers.rounded(LIMIT * error, 2)),
              close ? "agree" : "DISAGREE"));
    }
  }

  static double number(CSVRecord reference, String column) {
    return Double.parseDouble(reference.get(column));
  }

  boolean agrees() {
    return agrees;
  }

  String text() {
    return rows.isEmpty()
        ? "It has no independent values.\n"
        : TextTable.of(List.of("quantity", "Manyfold", "independent", "allowed", ""), rows);
  }
}
