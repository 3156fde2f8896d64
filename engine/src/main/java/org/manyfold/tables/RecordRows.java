package org.manyfold.tables;

import java.math.BigDecimal;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.manyfold.input.Numbers;
import org.manyfold.model.Space;
import org.manyfold.model.TimeGrid;
import org.manyfold.results.Averages;
import org.manyfold.results.RealizationSpan;
import org.manyfold.results.Tally;
import org.manyfold.stats.Moments;
import org.manyfold.study.Point;
import org.manyfold.study.RecordSpec;
import org.manyfold.study.SampleSchedule;
import org.manyfold.study.Study;
import org.manyfold.study.Table;

/** The rows of the records of one point. */
final class RecordRows {
  private final Study study;
  private final Point point;
  private final RowWriter rows;
  private final List<RecordSpec> records;

  RecordRows(Study study, Point point, RowWriter rows) {
    this.study = study;
    this.point = point;
    this.rows = rows;
    records = study.analysis().records();
  }

  /** The paths or the extrema of those realizations of a tally that lie in a span. */
  void writeTraces(Table table, Tally tally, RealizationSpan span) {
    tally
        .traces()
        .forEach(
            (trace, values) -> {
              RecordSpec record = records.get(trace.record());
              if (record.kind().table() != table || !span.contains(trace.realization())) {
                return;
              }
              if (record.kind() == RecordSpec.Kind.PATH) {
                writePath(record, trace.realization(), values);
                return;
              }
              for (int at = 0; at < values.length; at += 3) {
                rows.add(
                    Table.EXTREMA,
                    record.name(),
                    trace.realization(),
                    values[at],
                    values[at + 2] == 1 ? "max" : "min",
                    values[at + 1]);
              }
            });
  }

  private void writePath(RecordSpec record, long realization, double[] values) {
    TimeGrid timeGrid = study.timeGrid(point);
    SampleSchedule schedule = record.schedule(point.scope(), timeGrid);
    Space space = study.equations().space();
    List<double[]> cells = space.coordinates(record.expr().free(), point.scope());
    Object[] row = new Object[space.axes().size() + 4];
    row[0] = record.name();
    row[1] = realization;
    for (int at = 0; at < values.length; at++) {
      row[2] = timeGrid.clockOfSample(schedule.sample(at / cells.size()));
      for (int axis = 0; axis < space.axes().size(); axis++) {
        row[3 + axis] = cells.get(at % cells.size())[axis];
      }
      row[row.length - 1] = values[at];
      rows.add(Table.PATHS, row);
    }
  }

  /** The series, the spectra or the histograms. */
  void writeAverages(Table table, Iterable<Tally> tallies) {
    Averages averages = new Averages();
    tallies.forEach(tally -> averages.add(tally.averages()));
    for (int number = 0; number < records.size(); number++) {
      RecordSpec record = records.get(number);
      if (record.kind().table() != table) {
        continue;
      }
      if (record.kind() == RecordSpec.Kind.HISTOGRAM) {
        writeHistogram(record, averages.of(number));
      } else {
        writeCurve(record, averages.of(number));
      }
    }
  }

  private void writeCurve(RecordSpec record, List<Moments> positions) {
    TimeGrid timeGrid = study.timeGrid(point);
    SampleSchedule schedule = record.schedule(point.scope(), timeGrid);
    boolean series = record.kind() == RecordSpec.Kind.SERIES;
    double segment =
        series
            ? 0
            : timeGrid.timeOfSample(record.segment(point.scope(), timeGrid) * schedule.stride());
    for (int n = 0; n < positions.size(); n++) {
      Moments moments = positions.get(n);
      double sd = moments.sd();
      rows.add(
          record.kind().table(),
          record.name(),
          series ? timeGrid.clockOfSample(schedule.sample(n)) : (n + 1) / segment,
          moments.count(),
          moments.mean(),
          sd,
          sd / Math.sqrt((double) moments.count()));
    }
  }

  /** What falls outside the range gets a bin with an open end, so that the shares add up to 1. */
  private void writeHistogram(RecordSpec record, List<Moments> positions) {
    int bins = record.bins(point.scope());
    BigDecimal low = Numbers.decimal(record.setting("low", point.scope(), 0));
    BigDecimal range = Numbers.decimal(record.setting("high", point.scope(), 1)).subtract(low);
    double[] edges = record.edges(point.scope());
    IntToDoubleFunction edge = i -> i < 0 || i > bins ? Double.NaN : edges[i];
    for (int bin = 0; bin < positions.size() / 2; bin++) {
      long count = Math.round(positions.get(bin).sum());
      Moments shares = positions.get(bins + 2 + bin);
      double width = bin == 0 || bin > bins ? Double.NaN : range.doubleValue() / bins;
      if (count > 0 || width > 0) {
        rows.add(
            Table.HISTOGRAMS,
            record.name(),
            edge.applyAsDouble(bin - 1),
            edge.applyAsDouble(bin),
            count,
            shares.count(),
            shares.mean(),
            shares.mean() / width,
            shares.estimate().se() / width);
      }
    }
  }
}
