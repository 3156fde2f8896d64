package org.manyfold.spark;

import java.io.File;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Random;

/** Where conf/log4j2.properties sends the log. Under spark-submit, the cluster decides instead. */
public final class SparkLog {
  private static final String PROPERTY = "manyfold.log";
  private static final Path TEMPORARY =
      Path.of(
          System.getProperty("java.io.tmpdir"),
          "manyfold-" + Long.toHexString(new Random().nextLong()) + ".log");

  private SparkLog() {}

  /** The file is made when there is something to write. */
  public static void sendTo(Path file) {
    System.setProperty(PROPERTY, file.toAbsolutePath().toString());
  }

  /** For as long as there is no local result folder to write to. */
  public static void sendToTemporaryFile() {
    sendTo(TEMPORARY);
  }

  /** Empty if nothing has been written. */
  public static Optional<String> file() {
    return Optional.ofNullable(System.getProperty(PROPERTY))
        .filter(file -> new File(file).length() > 0);
  }

  /** Once nothing in it can be of interest. */
  public static void discardTemporaryFile() {
    TEMPORARY.toFile().delete();
  }
}
