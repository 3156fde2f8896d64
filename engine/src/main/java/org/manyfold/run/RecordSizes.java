package org.manyfold.run;

import org.manyfold.expr.Scope;
import org.manyfold.model.Clock;
import org.manyfold.study.Point;
import org.manyfold.study.Recording;
import org.manyfold.study.Study;

/** How many values a record has. */
public final class RecordSizes {
  /** A guess for smooth signals, sampled finely enough to locate their extrema. */
  private static final double SAMPLES_PER_EXTREMUM = 10;

  private RecordSizes() {}

  /** Per point if it is an average, else per realization that it keeps. */
  public static double rows(Study study, Recording record, Point point) {
    Scope scope = point.scope();
    Clock clock = study.clock(point);
    double samples = (double) record.schedule(scope, clock).count();
    return switch (record.kind()) {
      case SERIES, PATH ->
          samples * study.equations().space().elements(record.expr().free(), scope);
      case SPECTRUM -> record.frequencies(scope, clock);
      case HISTOGRAM -> record.bins(scope) + 2;
      case EXTREMA -> samples / SAMPLES_PER_EXTREMUM;
    };
  }

  /** What it holds for a realization in flight. */
  public static double held(Study study, Recording record, Point point) {
    double rows = rows(study, record, point);
    return switch (record.kind()) {
      case SERIES, PATH -> rows;
      case SPECTRUM -> rows + record.segment(point.scope(), study.clock(point));
      case HISTOGRAM, EXTREMA -> 3 * rows;
    };
  }
}
