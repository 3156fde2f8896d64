package org.manyfold.tables;

import java.io.Serializable;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.manyfold.results.RealizationSpan;
import org.manyfold.results.Results;
import org.manyfold.results.Tally;
import org.manyfold.study.Analysis;
import org.manyfold.study.RecordSpec;
import org.manyfold.study.Study;
import org.manyfold.study.Table;

/** The rows of the tables that grow with realizations or with records, a stretch at a time. */
public final class BulkRows {
  /** The others are the tables of estimates. */
  public static final Set<Table> TABLES =
      Set.of(
          Table.RUNS,
          Table.PATHS,
          Table.EXTREMA,
          Table.SERIES,
          Table.SPECTRA,
          Table.HISTOGRAMS,
          Table.BANDS,
          Table.SURVIVAL);

  /** What one core takes to write a row, roughly. */
  public static final double ROW_SECONDS = 6e-7;

  /**
   * Some realizations of a numbered point. For a table {@link #isOverRealizations over
   * realizations}, all of them.
   */
  public record Stretch(long number, RealizationSpan span) implements Serializable {}

  private BulkRows() {}

  /** Whether each of its rows is made from all realizations of a point. */
  static boolean isOverRealizations(Table table) {
    return table != Table.RUNS && table != Table.PATHS && table != Table.EXTREMA;
  }

  /** What a table needs of a tally. */
  public static Tally.Detail detail(Table table) {
    return table == Table.RUNS
        ? Tally.Detail.ROWS
        : Set.of(Table.SERIES, Table.SPECTRA, Table.HISTOGRAMS).contains(table)
            ? Tally.Detail.AVERAGES
            : Tally.Detail.TRACES;
  }

  public static void write(
      Study study, Results results, Table table, Stretch stretch, RowSink sink) {
    RealizationSpan span = stretch.span();
    RowWriter rows = new RowWriter(sink, stretch.number(), span.point());
    if (table == Table.BANDS || table == Table.SURVIVAL) {
      List<RecordSpec> all = study.analysis().records();
      for (int number = 0; number < all.size(); number++) {
        if (table == Table.BANDS && !all.get(number).quantiles().isEmpty()) {
          new BandRows(study, results, span, number).write(rows);
        } else if (table == all.get(number).kind().table()) {
          SurvivalRows.write(study, results, span, number, rows);
        }
      }
      return;
    }
    RecordRows records = new RecordRows(study, span.point(), rows);
    Iterable<Tally> tallies = results.tallies(span, detail(table));
    switch (detail(table)) {
      case ROWS -> tallies.forEach(tally -> writeRuns(study.analysis(), rows, tally, span));
      case AVERAGES -> records.writeAverages(table, tallies);
      case TRACES -> tallies.forEach(tally -> records.writeTraces(table, tally, span));
    }
  }

  private static void writeRuns(
      Analysis analysis, RowWriter rows, Tally tally, RealizationSpan span) {
    List<String> outcomes = analysis.outcomeNames();
    int measures = analysis.measures().size();
    @Nullable Object[] cells = new Object[measures + 5];
    for (int row = tally.firstRow(span); row < tally.endRow(span); row++) {
      String outcome = outcomes.get(tally.outcome(row));
      cells[0] = tally.span().from() + row;
      cells[1] = tally.outcome(row) > analysis.outcomes().size() ? outcome : "ok";
      cells[2] = outcome;
      cells[3] = tally.endTime(row);
      for (int measure = 0; measure < measures; measure++) {
        cells[4 + measure] = tally.value(measure, row);
      }
      cells[4 + measures] = tally.reason(row);
      rows.add(Table.RUNS, cells);
    }
  }
}
