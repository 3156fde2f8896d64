package org.manyfold.tables;

import java.util.function.Consumer;
import org.manyfold.results.RealizationSpan;
import org.manyfold.results.Results;
import org.manyfold.results.Tally;

/** Goes through the traces of one record. */
final class Traces {
  private Traces() {}

  /** In order and in this JVM. Returns the realizations in the span, with a trace or without. */
  static long forEach(
      Results results, RealizationSpan span, int record, Consumer<double[]> visitor) {
    long realizations = 0;
    for (Tally tally : results.tallies(span, Tally.Detail.TRACES)) {
      realizations += tally.endRow(span) - tally.firstRow(span);
      tally
          .traces()
          .forEach(
              (trace, values) -> {
                if (trace.record() == record && span.contains(trace.realization())) {
                  visitor.accept(values);
                }
              });
    }
    return realizations;
  }
}
