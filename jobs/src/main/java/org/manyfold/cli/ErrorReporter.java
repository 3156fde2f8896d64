package org.manyfold.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import org.manyfold.fs.Claim;
import org.manyfold.input.InputException;
import org.manyfold.input.Words;
import org.manyfold.spark.JobFailure;
import org.manyfold.spark.SparkLog;

/** Turns what went wrong into a message and an exit status. */
final class ErrorReporter {
  private ErrorReporter() {}

  static int report(Throwable failure, PrintStream err, boolean debug) {
    if (debug) {
      failure.printStackTrace(err);
    }
    if (failure instanceof InputException input) {
      input.problems().forEach(err::println);
      SparkLog.discardTemporaryFile();
      return Main.BAD_INPUT;
    }
    err.println(
        "error: "
            + explain(
                failure instanceof UncheckedIOException unchecked
                    ? requireNonNull(unchecked.getCause())
                    : failure));
    SparkLog.file().ifPresent(file -> err.println("Spark's log is " + file));
    return Main.FAILURE;
  }

  private static String explain(Throwable failure) {
    if (failure instanceof JobFailure || failure instanceof Claim.Superseded) {
      return String.valueOf(failure.getMessage());
    }
    if (failure instanceof OutOfMemoryError) {
      return "out of memory. Finished work is kept. Use fewer cores, as in --master 'local[2]', or"
          + " a larger heap, as in MANYFOLD_JAVA_OPTS=-Xmx8g.";
    }
    if (failure instanceof IOException) {
      return Words.printable(
              failure instanceof FileSystemException || failure.getMessage() == null
                  ? failure.toString()
                  : failure.getMessage())
          + "\n"
          + "Finished work is kept. Check free space and permissions, then run the same command"
          + " again.";
    }
    return Words.printable(failure.toString()) + "\nAdd --debug for the stack trace.";
  }
}
