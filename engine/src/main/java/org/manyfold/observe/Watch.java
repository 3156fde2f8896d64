package org.manyfold.observe;

import org.manyfold.lanes.Buffer;
import org.manyfold.lanes.Group;

/** Gives one number for a realization that has ended; NaN if there is none. */
@FunctionalInterface
interface Watch {
  double value(Group group, int lane, Run run, long lastSample);

  /** What a buffer holds, for a run that has reached a sample. */
  static Watch reading(Buffer buffer, long sample) {
    return (group, lane, run, lastSample) ->
        lastSample < sample ? Double.NaN : group.get(buffer, 0, lane);
  }
}
