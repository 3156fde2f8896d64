package org.manyfold.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.PrintStream;
import org.manyfold.driver.ProgressDisplay;

/**
 * Where a command reads and writes.
 *
 * @param terminal the streams that lead to a terminal, by their numbers, as in "02"
 */
public record Console(InputStream in, PrintStream out, PrintStream err, String terminal) {
  /** Java cannot tell which streams are terminals, so the launcher says it. */
  static Console system() {
    return new Console(
        System.in,
        new PrintStream(
            new BufferedOutputStream(new FileOutputStream(FileDescriptor.out)), false, UTF_8),
        new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8),
        System.getProperty("manyfold.terminal", ""));
  }

  boolean isInteractive() {
    return terminal.contains("01");
  }

  ProgressDisplay progress() {
    return new ProgressDisplay(err, terminal.contains("2"));
  }

  void warn(String message) {
    out.flush();
    err.println("warning: " + message);
  }

  void note(String message) {
    out.flush();
    err.println(message);
  }
}
