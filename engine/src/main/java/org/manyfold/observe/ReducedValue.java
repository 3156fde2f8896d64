package org.manyfold.observe;

import org.manyfold.simd.Buffer;
import org.manyfold.simd.LaneGroup;

/** Gives one number for a realization that has ended; NaN if there is none. */
@FunctionalInterface
interface ReducedValue {
  double value(LaneGroup group, int lane, LiveRun run, long lastSample);

  /** What a buffer holds, for a run that has reached a sample. */
  static ReducedValue of(Buffer buffer, long sample) {
    return (group, lane, run, lastSample) ->
        lastSample < sample ? Double.NaN : group.get(buffer, 0, lane);
  }
}
