package org.manyfold.api;

import java.util.ServiceLoader;
import org.apache.spark.sql.SparkSession;

/** Runs studies from a program of one's own. Only Manyfold implements this. */
public interface Manyfold {
  static Manyfold create() {
    return ServiceLoader.load(Manyfold.class, Manyfold.class.getClassLoader())
        .findFirst()
        .orElseThrow();
  }

  /**
   * Does what {@code manyfold run} does, on a session that stays open. It returns once the tables
   * are written.
   *
   * @param arguments those that follow {@code run} on the command line
   * @throws IllegalArgumentException if the arguments, the study or the folder cannot be used
   * @throws java.io.UncheckedIOException if the folder cannot be read or written
   */
  void run(SparkSession spark, String... arguments);
}
