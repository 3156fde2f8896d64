package org.manyfold.run;

import java.util.List;
import org.manyfold.kernel.Pulse;
import org.manyfold.results.Span;
import org.manyfold.results.Tally;
import org.manyfold.study.Point;

/** Computes realizations of one study. Not thread-safe. */
public interface Worker {
  Cost cost(Point point);

  /** A tally for each span, in the same order. */
  List<Tally> run(List<Span> spans, Pulse pulse);

  /** Since the last call. */
  default LaneUse takeLaneUse() {
    return LaneUse.NONE;
  }
}
