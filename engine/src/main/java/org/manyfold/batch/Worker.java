package org.manyfold.batch;

import java.util.List;
import org.manyfold.results.RealizationSpan;
import org.manyfold.results.Tally;
import org.manyfold.simulate.LaneOccupancy;
import org.manyfold.simulate.Suspension;
import org.manyfold.solver.ProgressListener;
import org.manyfold.study.Point;

/** Computes realizations of one study. Not thread-safe. */
public interface Worker {
  Cost cost(Point point);

  /**
   * A tally for each span, in the same order. If the listener wants a pause, a worker that can save
   * its state throws a {@link Suspension}.
   */
  List<Tally> run(List<RealizationSpan> spans, ProgressListener progress);

  /** Goes on with the same spans from the state of a {@link Suspension}. */
  default List<Tally> resume(List<RealizationSpan> spans, byte[] state, ProgressListener progress) {
    return run(spans, progress);
  }

  /** Since the last call. */
  default LaneOccupancy takeOccupancy() {
    return LaneOccupancy.NONE;
  }
}
