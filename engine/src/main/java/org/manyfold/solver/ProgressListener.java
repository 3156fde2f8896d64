package org.manyfold.solver;

/** Told of work as it is done, every few milliseconds. It may throw to end the work. */
@FunctionalInterface
public interface ProgressListener {
  /**
   * Reports progress.
   *
   * @param realizations the work since the last call, in whole realizations
   */
  void report(double realizations);
}
