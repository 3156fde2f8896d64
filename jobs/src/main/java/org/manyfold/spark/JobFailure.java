package org.manyfold.spark;

import org.manyfold.input.Words;

/** Spark could not start, gave up on a task, or was stopped. */
public final class JobFailure extends RuntimeException {
  private static final long serialVersionUID = 1;

  private JobFailure(String what, Throwable cause, String remedy) {
    super(
        what + String.valueOf(cause.getMessage()).lines().findFirst().orElse("") + "\n" + remedy,
        cause);
  }

  static JobFailure ofJob(Throwable cause) {
    return new JobFailure(
        "Spark gave up: ",
        cause,
        "Finished work is kept. Mend the cause, and run the same command again.");
  }

  static JobFailure ofStart(String master, Throwable cause) {
    return new JobFailure(
        "Spark could not start on " + Words.printable(master) + ": ",
        org.apache.commons.lang3.exception.ExceptionUtils.getRootCause(cause),
        "Check --master and the settings, and run the same command again.");
  }
}
