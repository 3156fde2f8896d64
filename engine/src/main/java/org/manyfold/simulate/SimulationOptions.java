package org.manyfold.simulate;

import org.jspecify.annotations.Nullable;
import org.manyfold.observe.TrajectoryProbe;

/**
 * How to run. The width and the probe change no bit of the results.
 *
 * @param width lanes per vector; 1 for scalar code
 * @param alongCells whether they hold neighbouring cells of one realization
 * @param coarse whether to follow the Brownian paths of the same model with half the step
 * @param probe for a single realization
 */
public record SimulationOptions(
    int width, boolean alongCells, boolean coarse, @Nullable TrajectoryProbe probe) {
  /** Costs are reckoned for the widest vectors, so that plans are the same on every machine. */
  public static final int PLANNED_WIDTH = 8;

  public SimulationOptions(int width, boolean coarse, @Nullable TrajectoryProbe probe) {
    this(width, false, coarse, probe);
  }

  public SimulationOptions oneAtATime() {
    return new SimulationOptions(width, true, coarse, probe);
  }

  public static SimulationOptions ofWidth(int width) {
    return new SimulationOptions(width, false, null);
  }

  public SimulationOptions withWidth(int lanes) {
    return new SimulationOptions(lanes, coarse, probe);
  }
}
