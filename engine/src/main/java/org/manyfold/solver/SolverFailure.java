package org.manyfold.solver;

/**
 * When and why the integration of a realization could not go on.
 *
 * @param explained whether the reason is complete, so that no search for a cause can add to it
 */
public record SolverFailure(double time, String reason, boolean explained) {
  public SolverFailure(double time, String reason) {
    this(time, reason, false);
  }
}
