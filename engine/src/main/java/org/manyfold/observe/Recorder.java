package org.manyfold.observe;

import org.manyfold.simd.LaneGroup;

/** Keeps a record for each run, and hands it to the run's tally when the run ends. */
@FunctionalInterface
interface Recorder {
  /**
   * Hands the record over.
   *
   * @param lastSample the last at which the run was known to be in order
   * @param sound false if it then diverged or failed; it stays out of averages over time
   */
  void finish(LaneGroup group, int lane, LiveRun run, long lastSample, boolean sound);
}
