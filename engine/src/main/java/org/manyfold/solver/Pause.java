package org.manyfold.solver;

/**
 * Leaves a stepper between two steps, as its {@link ProgressListener} has asked. All its state is
 * then in the group, and the same call again goes on from there.
 */
public final class Pause extends RuntimeException {
  private static final long serialVersionUID = 1;

  private Pause() {
    super(null, null, false, false);
  }

  static void ifWanted(ProgressListener progress) {
    if (progress.wantsPause()) {
      throw new Pause();
    }
  }
}
