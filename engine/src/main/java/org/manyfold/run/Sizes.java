package org.manyfold.run;

import org.manyfold.expr.Scope;
import org.manyfold.model.Clock;
import org.manyfold.study.Point;
import org.manyfold.study.Recording;
import org.manyfold.study.Study;

/** How many values the records of a study take. */
public final class Sizes {
  /** A guess for smooth signals, sampled finely enough to locate their extrema. */
  private static final double SAMPLES_PER_EXTREMUM = 10;

  private Sizes() {}

  /** The rows of a record: per point if it is an average, else per realization that it keeps. */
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

  /** The values that a record holds for a realization in flight. */
  static double held(Study study, Recording record, Point point) {
    return switch (record.kind()) {
      case SPECTRUM ->
          rows(study, record, point) + record.segment(point.scope(), study.clock(point));
      case HISTOGRAM, EXTREMA -> 3 * rows(study, record, point);
      default -> rows(study, record, point);
    };
  }
}
