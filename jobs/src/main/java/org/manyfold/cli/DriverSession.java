package org.manyfold.cli;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.manyfold.driver.ProgressDisplay;
import org.manyfold.driver.ShutdownGuard;
import org.manyfold.driver.StudyDriver;
import org.manyfold.folder.FolderSnapshot;
import org.manyfold.folder.ResultFolder;
import org.manyfold.fs.Storage;
import org.manyfold.spark.Cluster;
import org.manyfold.spark.LazySparkContext;
import org.manyfold.spark.SparkLog;

/** A stretch of work on a cluster that Ctrl-C may end, and what is shown once it is done. */
final class DriverSession implements Closeable {
  /** Something that reads or writes. */
  interface Step<T> {
    void take(T subject) throws IOException;
  }

  private final Console console;
  private final Storage storage;
  private final ProgressDisplay progress;
  private final ShutdownGuard shutdown = new ShutdownGuard();
  private final Cluster cluster;

  DriverSession(Console console, Storage storage, LazySparkContext spark) {
    this.console = console;
    this.storage = storage;
    progress = console.progress();
    cluster =
        new Cluster(spark, warning -> progress.say("warning: " + warning), shutdown::isRequested);
  }

  Cluster cluster() {
    return cluster;
  }

  /** Returns the exit status. */
  int work(ResultFolder folder, Step<StudyDriver> work, Step<FolderSnapshot> show)
      throws IOException {
    storage.local().ifPresent(root -> SparkLog.sendTo(root.resolve("spark.log")));
    boolean usedSpark;
    try (shutdown;
        cluster) {
      try {
        work.take(new StudyDriver(folder, cluster, progress, shutdown));
      } catch (ShutdownGuard.Stop stop) {
        console.note(String.valueOf(stop.getMessage()));
        return Main.FAILURE;
      } catch (IOException | UncheckedIOException e) {
        folder.ruleOutTakeover(e);
        throw e;
      }
      console.note(progress.summary());
      usedSpark = cluster.isStarted();
    }
    show.take(folder.snapshot());
    if (usedSpark) {
      ClassArchive.save(console);
    }
    return 0;
  }

  @Override
  public void close() throws IOException {
    try (shutdown) {
      cluster.close();
    }
  }
}
