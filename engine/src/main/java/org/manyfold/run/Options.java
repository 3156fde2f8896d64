package org.manyfold.run;

import org.jspecify.annotations.Nullable;
import org.manyfold.observe.Tap;

/**
 * How to run. The width and the tap change no bit of the results.
 *
 * @param width lanes per vector; 1 for scalar code
 * @param coarse whether to follow the Brownian paths of the same model with half the step
 * @param tap for a single realization
 */
public record Options(int width, boolean coarse, @Nullable Tap tap) {
  /** Costs are reckoned for the widest vectors, so that plans are the same on every machine. */
  public static final int PLANNED_WIDTH = 8;

  public static Options ofWidth(int width) {
    return new Options(width, false, null);
  }

  Options scalar() {
    return new Options(1, coarse, tap);
  }
}
