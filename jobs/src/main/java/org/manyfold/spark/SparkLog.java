package org.manyfold.spark;

import java.io.File;
import java.nio.file.Files;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import java.util.Optional;
import java.nio.file.Path;

/** Where conf/log4j2.properties sends the log. It has to be chosen before anything logs. */
public final class SparkLog {
  private static final String PROPERTY = "manyfold.log";

  private static @Nullable Path temporary;

  private SparkLog() {}

  /** Chooses the file, unless one is chosen already. */
  public static synchronized void sendTo(Path file) {
    System.getProperties().putIfAbsent(PROPERTY, file.toAbsolutePath().toString());
  }

  /** For commands without a local folder to write to. */
  public static synchronized void sendToTemporaryFile() throws IOException {
    if (System.getProperty(PROPERTY) == null && isOurs()) {
      temporary = Files.createTempFile("manyfold-", ".log");
      sendTo(temporary);
    }
  }

  /** Under spark-submit, the cluster's own settings decide instead. */
  private static boolean isOurs() {
    return System.getProperty("manyfold.home") != null;
  }

  public static Optional<String> file() {
    return Optional.ofNullable(System.getProperty(PROPERTY)).filter(file -> isOurs() && new File(file).length() > 0);
  }

  /** Once nothing in it can be of interest. */
  public static synchronized void discardTemporaryFile() {
    if (temporary != null) {
      temporary.toFile().deleteOnExit();
    }
  }
}
