package org.manyfold.simulate;

import org.manyfold.expr.Evaluator;
import org.manyfold.model.TimeGrid;
import org.manyfold.study.Point;
import org.manyfold.study.RecordSpec;
import org.manyfold.study.Study;

/** How many values a record has. */
public final class RecordSizes {
  /** A guess for smooth signals, sampled finely enough to locate their extrema. */
  private static final double SAMPLES_PER_EXTREMUM = 10;

  /** A time, whether it is a passage, and the number of the run and the record. */
  private static final double PASSAGE_VALUES = 4;

  private static final double VALUES_PER_AVERAGE = 4;

  private RecordSizes() {}

  /** Per point if it is a curve over realizations, else per realization that it keeps. */
  public static double rows(Study study, RecordSpec record, Point point) {
    Evaluator scope = point.scope();
    TimeGrid timeGrid = study.timeGrid(point);
    double samples = (double) record.schedule(scope, timeGrid).count();
    return switch (record.kind()) {
      case SERIES, PATH ->
          samples * study.equations().space().elements(record.expr().free(), scope);
      case SPECTRUM -> record.frequencies(scope, timeGrid);
      case HISTOGRAM -> record.bins(scope) + 2;
      case EXTREMA -> samples / SAMPLES_PER_EXTREMUM;
      case SURVIVAL -> samples;
    };
  }

  /** The rows of its tables at a point with so many realizations. */
  public static double tableRows(Study study, RecordSpec record, Point point, long realizations) {
    boolean pooled = record.kind().isAverage() || record.kind() == RecordSpec.Kind.SURVIVAL;
    return rows(study, record, point)
        * (pooled
            ? 1 + record.quantiles().size()
            : Math.min(realizations, record.realizations(point.scope())));
  }

  /** The values that the journal keeps of it at a point with so many realizations. */
  public static double stored(Study study, RecordSpec record, Point point, long realizations) {
    double rows = rows(study, record, point);
    return switch (record.kind()) {
      case SERIES, SPECTRUM, HISTOGRAM ->
          rows * (VALUES_PER_AVERAGE + Math.min(realizations, record.banded(point.scope())));
      case PATH, EXTREMA -> tableRows(study, record, point, realizations);
      case SURVIVAL -> PASSAGE_VALUES * realizations;
    };
  }

  /** What it holds for a realization in flight. */
  public static double held(Study study, RecordSpec record, Point point) {
    double rows = rows(study, record, point);
    return switch (record.kind()) {
      case SERIES, PATH -> rows;
      case SPECTRUM -> rows + record.segment(point.scope(), study.timeGrid(point));
      case HISTOGRAM, EXTREMA -> 3 * rows;
      case SURVIVAL -> PASSAGE_VALUES;
    };
  }
}
