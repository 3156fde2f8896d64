package org.manyfold.tables;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.manyfold.results.RealizationSpan;
import org.manyfold.results.Results;
import org.manyfold.simulate.RecordSizes;
import org.manyfold.study.Point;
import org.manyfold.study.Study;
import org.manyfold.study.Table;

/**
 * Cuts a table of {@link BulkRows} into files. A file holds whole points, or a range of one point.
 * The cuts follow from the study and the count at each point, and stay as more is added at the end.
 */
public final class TableParts {
  /** Asks for sizes that suit the table. */
  public static final long AUTOMATIC = 0;

  private static final long ONE_FILE_ROWS = 1 << 20;
  private static final long FEWEST_ROWS = 1 << 18;
  private static final long MOST_ROWS = 1 << 23;
  private static final int AMPLE_FILES = 256;

  /** What a file holds, with an estimate of its rows. */
  public record Part(List<BulkRows.Stretch> stretches, double rows) implements Serializable {}

  /** So many rows for each of the first so many realizations. */
  private record Source(double rows, long realizations) {}

  private record Extent(long number, Point point, long end, List<Source> sources) {
    double rows(long from, long to) {
      return sources.stream()
          .mapToDouble(
              source ->
                  source.rows()
                      * (Math.min(to, source.realizations())
                          - Math.min(from, source.realizations())))
          .sum();
    }

    /** The end of the longest range that has at most so many rows, or else one realization. */
    long cut(long from, double most) {
      long fits = from + 1;
      for (long step = Long.highestOneBit(end); step > 0; step /= 2) {
        fits += step <= end - fits && rows(from, fits + step) <= most ? step : 0;
      }
      return fits;
    }
  }

  private TableParts() {}

  /**
   * The files in order; at least one.
   *
   * @param points by number
   * @param rowsPerFile or {@link #AUTOMATIC}
   */
  public static List<Part> of(
      Study study, Results results, List<Point> points, Table table, long rowsPerFile) {
    List<Extent> extents = extents(study, results, points, table);
    double total = extents.stream().mapToDouble(extent -> extent.rows(0, extent.end())).sum();
    long most =
        rowsPerFile != AUTOMATIC
            ? rowsPerFile
            : total <= ONE_FILE_ROWS
                ? ONE_FILE_ROWS
                : Math.max(
                    FEWEST_ROWS,
                    Math.min(MOST_ROWS, Long.highestOneBit((long) total / AMPLE_FILES)));
    List<Part> parts = new ArrayList<>();
    List<BulkRows.Stretch> open = new ArrayList<>();
    double filled = 0;
    for (Extent extent : extents) {
      double rows = extent.rows(0, extent.end());
      if (filled + rows > most && !open.isEmpty()) {
        parts.add(new Part(List.copyOf(open), filled));
        open.clear();
        filled = 0;
      }
      if (BulkRows.isOverRealizations(table)) {
        open.add(stretch(extent, 0, Long.MAX_VALUE));
        filled += rows;
      } else if (rows <= most) {
        open.add(stretch(extent, 0, extent.end()));
        filled += rows;
      } else {
        for (long from = 0; from < extent.end(); ) {
          long to = extent.cut(from, (double) most);
          parts.add(new Part(List.of(stretch(extent, from, to)), extent.rows(from, to)));
          from = to;
        }
      }
    }
    if (!open.isEmpty() || parts.isEmpty()) {
      parts.add(new Part(List.copyOf(open), filled));
    }
    return parts;
  }

  private static BulkRows.Stretch stretch(Extent extent, long from, long to) {
    return new BulkRows.Stretch(extent.number(), new RealizationSpan(extent.point(), from, to));
  }

  private static List<Extent> extents(
      Study study, Results results, List<Point> points, Table table) {
    Map<Point, List<Source>> byShape = new HashMap<>();
    List<Extent> extents = new ArrayList<>();
    for (int number = 0; number < points.size(); number++) {
      Point point = points.get(number);
      List<RealizationSpan> finished = results.finished(RealizationSpan.all(point));
      if (!finished.isEmpty()) {
        List<Source> sources =
            byShape.computeIfAbsent(
                point.project(study.structural()), unused -> sources(study, point, table));
        long kept = sources.stream().mapToLong(Source::realizations).max().orElse(0);
        extents.add(
            new Extent(
                number, point, Math.min(kept, finished.get(finished.size() - 1).to()), sources));
      }
    }
    return extents;
  }

  private static List<Source> sources(Study study, Point point, Table table) {
    return table == Table.RUNS
        ? List.of(new Source(1, Long.MAX_VALUE))
        : study.analysis().records().stream()
            .filter(record -> record.tables().contains(table))
            .map(
                record ->
                    new Source(
                        RecordSizes.rows(study, record, point)
                            * (table == Table.BANDS ? record.quantiles().size() : 1),
                        BulkRows.isOverRealizations(table)
                            ? 1
                            : record.realizations(point.scope())))
            .toList();
  }
}
