package org.manyfold.cli;

import java.io.IOException;
import org.manyfold.campaign.Campaign;
import org.manyfold.campaign.Interruption;
import org.manyfold.campaign.Progress;
import org.manyfold.spark.Cluster;
import org.manyfold.spark.SparkLog;
import org.manyfold.storage.Storage;
import org.manyfold.store.ResultFolder;
import org.manyfold.store.Snapshot;

/** A stretch of work on a cluster that Ctrl-C may end, and what is shown once it is done. */
record Stint(Console console, Storage storage, Cluster cluster) {
  /** Something that reads or writes. */
  interface Step<T> {
    void take(T subject) throws IOException;
  }

  /** Returns the exit status. */
  int work(ResultFolder folder, Step<Campaign> work, Step<Snapshot> show) throws IOException {
    storage.local().ifPresent(root -> SparkLog.sendTo(root.resolve("spark.log")));
    Progress progress = console.progress();
    boolean usedSpark;
    try (Interruption interruption = new Interruption();
        cluster) {
      try {
        work.take(new Campaign(folder, cluster, progress, interruption));
      } catch (Interruption.Stop stop) {
        console.note(String.valueOf(stop.getMessage()));
        return Main.FAILURE;
      }
      console.note(progress.account());
      usedSpark = cluster.isStarted();
    }
    show.take(folder.snapshot());
    if (usedSpark) {
      ClassArchive.save(console);
    }
    return 0;
  }
}
