package org.manyfold.infer;

import org.manyfold.results.RealizationSpan;
import org.manyfold.results.Results;
import org.manyfold.results.Tally;
import org.manyfold.stats.Estimate;
import org.manyfold.study.Point;
import org.manyfold.study.Study;
import org.manyfold.testing.InMemoryRun;
import org.manyfold.testing.MemoryResults;

/** Given numbers as the measures a and b of some runs. A run wins if a > 0, and loses if a < -1. */
final class PairedSamples {
  private final Study study;
  private final DeltaMethod method;

  PairedSamples(String formula) {
    study =
        InMemoryRun.read(
            """
            model: {equations: {dx/dt: 0}, initial: {x: uniform(0, 1)}}
            time: {end: 1, step: 1}
            measure: {a: final(x), b: final(-x)}
            outcomes: {win: a > 0, lose: a < -1}
            derive: {d: "FORMULA"}
            """
                .replace("FORMULA", formula));
    method = new DeltaMethod(study.analysis().derived().get(0).expr());
  }

  static Tally tally(double[][] rows, int from, int to) {
    Tally tally = new Tally(new RealizationSpan(new Point(), from, to), 2);
    for (int run = from; run < to; run++) {
      tally.end(run, rows[run][0] > 0 ? 0 : rows[run][0] < -1 ? 1 : 2, 1);
      tally.measure(run, 0, rows[run][0]);
      tally.measure(run, 1, rows[run][rows[run].length - 1]);
    }
    return tally;
  }

  Estimate estimate(double[]... rows) {
    MemoryResults results = new MemoryResults();
    results.add(tally(rows, 0, rows.length));
    return estimate(results);
  }

  Estimate estimate(Results results) {
    return method.estimate(PointStatistics.of(study, new Point(), results, Long.MAX_VALUE));
  }
}
