package org.manyfold.observe;

/** Keeps a record for each run, and hands it to the run's tally when the run ends. */
@FunctionalInterface
interface Recorder {
  /**
   * Hands the record over.
   *
   * @param sound false if the run diverged or failed; it then stays out of all averages
   */
  void finish(Run run, long lastSample, boolean sound);
}
