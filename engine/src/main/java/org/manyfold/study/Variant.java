package org.manyfold.study;

import org.manyfold.input.Words;

/** The study as written, or one of the changes to it that {@code verify} compares. */
public enum Variant {
  WRITTEN,
  /** As written, on the Brownian paths of {@link #FINER_STEP}. */
  COARSE_STEP,
  /** Half the step, and a tighter tolerance where steps adapt. */
  FINER_STEP,
  /** Half the grid spacing, and a quarter of the step where diffusion is explicit. */
  FINER_GRID,
  /** Every run goes on to the end, and is judged there. */
  NO_STOP,
  /** Initial values are changed in their twelfth digit, which only chaos can show. */
  NUDGED;

  public String label() {
    return Words.fold(name());
  }
}
