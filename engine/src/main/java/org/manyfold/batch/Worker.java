package org.manyfold.batch;

import java.util.List;
import org.manyfold.results.RealizationSpan;
import org.manyfold.results.Tally;
import org.manyfold.simulate.LaneOccupancy;
import org.manyfold.solver.ProgressListener;
import org.manyfold.study.Point;

/** Computes realizations of one study. Not thread-safe. */
public interface Worker {
  Cost cost(Point point);

  /** A tally for each span, in the same order. */
  List<Tally> run(List<RealizationSpan> spans, ProgressListener progress);

  /** Since the last call. */
  default LaneOccupancy takeOccupancy() {
    return LaneOccupancy.NONE;
  }
}
