package org.manyfold.infer;

import java.util.stream.IntStream;
import org.manyfold.results.RealizationSpan;
import org.manyfold.results.Tally;
import org.manyfold.study.Point;
import org.manyfold.study.Study;
import org.manyfold.testing.MemoryResults;

/** Given numbers as the measure m of some runs, of which those above zero win. */
final class Samples {
  private Samples() {}

  static PointStatistics of(Study study, double... values) {
    Tally tally = new Tally(new RealizationSpan(new Point(), 0, values.length), 1);
    for (int run = 0; run < values.length; run++) {
      tally.end(run, values[run] > 0 ? 0 : 1, 1);
      tally.measure(run, 0, values[run]);
    }
    MemoryResults results = new MemoryResults();
    results.add(tally);
    return PointStatistics.of(study, new Point(), results, values.length);
  }

  /** So many ones among zeros. */
  static double[] hits(int count, int runs) {
    return IntStream.range(0, runs).mapToDouble(run -> run < count ? 1 : 0).toArray();
  }
}
