package org.manyfold.run;

import org.manyfold.expr.Scope;
import org.manyfold.model.Clock;
import org.manyfold.study.Point;
import org.manyfold.study.Recording;
import org.manyfold.study.Study;

/** What the records and realizations of a study take. */
public final class Sizes {
  /** A guess for smooth signals, sampled finely enough to locate their extrema. */
  private static final double SAMPLES_PER_EXTREMUM = 10;

  /** Rough, for a core with AVX2. Batches go by their measured pace once there is one. */
  private static final double SECONDS_PER_INSTRUCTION = 0.2e-9;

  /** Wider vectors are not counted on, so that an estimate errs on the slow side. */
  private static final int LANES_COUNTED = 4;

  /** What a realization costs outside the generated code, in instructions of that code. */
  private static final double WORK_PER_REALIZATION = 5000;

  private static final double BYTES_PER_AVERAGE = 200;

  /** Of a span's results, without its rows and records. */
  public static final double BYTES_PER_SPAN = 400;

  private Sizes() {}

  static Cost cost(Study study, Point point, Simulator simulator) {
    double spanBytes = BYTES_PER_SPAN;
    double rowBytes = rowBytes(study);
    for (Recording record : study.analysis().records()) {
      double rows = rows(study, record, point);
      if (record.kind().isAverage()) {
        spanBytes +=
            BYTES_PER_AVERAGE * (record.kind() == Recording.Kind.HISTOGRAM ? 2 * rows : rows);
      } else if (record.realizations(point.scope()) < simulator.blockSize()) {
        spanBytes += Double.BYTES * held(study, record, point) * record.realizations(point.scope());
      } else {
        rowBytes += Double.BYTES * held(study, record, point);
      }
    }

    return new Cost(
        seconds(simulator),
        simulator.width(),
        simulator.blockSize(),
        simulator.bytes(),
        spanBytes,
        rowBytes);
  }

  /** Of a realization that runs to the end. */
  static double seconds(Simulator simulator) {
    return (simulator.work() + WORK_PER_REALIZATION)
        * SECONDS_PER_INSTRUCTION
        / Math.min(LANES_COUNTED, simulator.width());
  }

  /** Of a realization in scalar code. */
  static double scalarSeconds(Cost cost) {
    return cost.seconds() * Math.min(LANES_COUNTED, cost.vector());
  }

  /** Of a realization without records. */
  public static double rowBytes(Study study) {
    return Short.BYTES + Double.BYTES * (1.0 + study.analysis().measures().size());
  }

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
