package org.manyfold.spark;

/** Spark gave up on a task, or was stopped. */
public final class JobFailure extends RuntimeException {
  private static final long serialVersionUID = 1;

  JobFailure(Throwable cause) {
    super(
        "Spark gave up: "
            + String.valueOf(cause.getMessage()).lines().findFirst().orElse("")
            + "\nFinished work is kept. Mend the cause, and run the same command again.",
        cause);
  }
}
