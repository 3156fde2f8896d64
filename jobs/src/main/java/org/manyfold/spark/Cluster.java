package org.manyfold.spark;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.spark.SparkContext;
import org.jspecify.annotations.Nullable;
import org.manyfold.batch.Cost;
import org.manyfold.fs.Claim;
import org.manyfold.fs.Storage;
import org.manyfold.input.Words;
import org.manyfold.journal.JournalFiles;
import org.manyfold.study.Point;
import org.manyfold.study.Study;
import org.manyfold.task.TaskRunner;

/** The executors of one command. Spark is started only once there is work for it. */
public final class Cluster implements TaskRunner.Source, Closeable {
  private final LazySparkContext spark;
  private final Consumer<String> warnings;
  private final BooleanSupplier stopping;
  private @Nullable SharedFolder folder;

  /** Once the JVM is {@code stopping}, so is Spark, and the driver does what is left. */
  public Cluster(LazySparkContext spark, Consumer<String> warnings, BooleanSupplier stopping) {
    this.spark = spark;
    this.warnings = warnings;
    this.stopping = stopping;
  }

  static String reason(IOException cause) {
    return Words.printable(
        (cause instanceof FileSystemException || cause.getMessage() == null
                ? cause.toString()
                : cause.getMessage())
            .lines()
            .findFirst()
            .orElse(""));
  }

  @Override
  public TaskRunner open(Storage storage, Study study, Claim claim) {
    folder = new SharedFolder(this, storage, study, claim);
    return folder;
  }

  /** For batches whose results go to a journal of the folder that is {@link #open}. */
  public TaskDispatcher dispatcher(JobSpec spec, JournalFiles files, Function<Point, Cost> costs) {
    return new TaskDispatcher(requireNonNull(folder), spec, files, costs);
  }

  public SparkContext context() {
    return spark.context();
  }

  public boolean isStarted() {
    return spark.isStarted();
  }

  boolean hasFailed() {
    return isStarted() && context().isStopped();
  }

  boolean isStopping() {
    return stopping.getAsBoolean();
  }

  SparkSettings settings() {
    return spark.settings();
  }

  void warn(String message) {
    warnings.accept(message);
  }

  @Override
  public void close() throws IOException {
    SharedFolder open = folder;
    folder = null;
    try (spark) {
      if (open != null) {
        open.close();
      }
    }
  }
}
