package org.manyfold.spark;

import java.nio.file.Path;
import java.util.List;
import org.apache.spark.SparkContext;
import org.jspecify.annotations.Nullable;
import org.manyfold.folder.Release;

/** A Spark context that is started only once there is work for it. */
public final class LazySparkContext implements AutoCloseable {
  private final SparkSettings settings;
  private final String name;
  private final List<Path> jars;
  private final @Nullable SparkContext borrowed;
  private @Nullable SparkContext context;

  /**
   * Prepares one.
   *
   * @param jars of the user's, for the executors
   * @param borrowed the caller's own context, which is then used and left open
   */
  public LazySparkContext(
      SparkSettings settings, String name, List<Path> jars, @Nullable SparkContext borrowed) {
    this.settings = settings;
    this.name = name;
    this.jars = jars;
    this.borrowed = borrowed;
  }

  public SparkContext context() {
    if (context == null) {
      SparkContext started =
          borrowed != null ? borrowed : settings.start(() -> new SparkContext(settings.conf(name)));
      context = started;
      if (!started.isLocal() && !SparkSettings.isSubmitted()) {
        Release.jar().ifPresent(jar -> started.addJar(jar.toUri().toString()));
      }
      jars.forEach(jar -> started.addJar(jar.toUri().toString()));
    }
    return context;
  }

  SparkSettings settings() {
    return settings;
  }

  public boolean isStarted() {
    return context != null;
  }

  @Override
  public void close() {
    if (context != null && borrowed == null) {
      context.stop();
    }
    context = null;
  }
}
