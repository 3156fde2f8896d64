package org.manyfold.cli;

import java.io.IOException;
import org.manyfold.driver.ProgressDisplay;
import org.manyfold.driver.ShutdownGuard;
import org.manyfold.driver.StudyDriver;
import org.manyfold.folder.FolderSnapshot;
import org.manyfold.folder.ResultFolder;
import org.manyfold.fs.Storage;
import org.manyfold.spark.LazySparkContext;
import org.manyfold.spark.SparkLog;

/** A stretch of work on a cluster that Ctrl-C may end, and what is shown once it is done. */
record DriverSession(Console console, Storage storage, LazySparkContext cluster) {
  /** Something that reads or writes. */
  interface Step<T> {
    void take(T subject) throws IOException;
  }

  /** Returns the exit status. */
  int work(ResultFolder folder, Step<StudyDriver> work, Step<FolderSnapshot> show)
      throws IOException {
    storage.local().ifPresent(root -> SparkLog.sendTo(root.resolve("spark.log")));
    ProgressDisplay progress = console.progress();
    boolean usedSpark;
    try (ShutdownGuard shutdown = new ShutdownGuard();
        cluster) {
      try {
        work.take(new StudyDriver(folder, cluster, progress, shutdown));
      } catch (ShutdownGuard.Stop stop) {
        console.note(String.valueOf(stop.getMessage()));
        return Main.FAILURE;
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
}
