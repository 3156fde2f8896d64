package org.manyfold.solver;

import java.util.function.BooleanSupplier;
import java.util.function.DoubleConsumer;

/** Told of work as it is done, every few milliseconds. It may throw to end the work. */
@FunctionalInterface
public interface ProgressListener {
  /**
   * Reports progress.
   *
   * @param realizations the work since the last call, in whole realizations
   */
  void report(double realizations);

  /** Whether the work should stop where it is and hand over its state. Asked very often. */
  default boolean wantsPause() {
    return false;
  }

  static ProgressListener of(DoubleConsumer reports, BooleanSupplier pause) {
    return new ProgressListener() {
      @Override
      public void report(double realizations) {
        reports.accept(realizations);
      }

      @Override
      public boolean wantsPause() {
        return pause.getAsBoolean();
      }
    };
  }
}
