package org.manyfold.bench;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.manyfold.batch.Batcher;
import org.manyfold.folder.ResultFolder;
import org.manyfold.fs.Storage;
import org.manyfold.results.RealizationSpan;
import org.manyfold.simulate.SimulationOptions;
import org.manyfold.spark.Cluster;
import org.manyfold.spark.JobSpec;
import org.manyfold.spark.LazySparkContext;
import org.manyfold.spark.SparkSettings;
import org.manyfold.spark.TaskDispatcher;
import org.manyfold.study.Point;
import org.manyfold.study.Study;

/** How long a task that would run for hours takes to end once its job is cancelled. */
final class Kills {
  private Kills() {}

  static void measure() throws IOException {
    try (LazySparkContext cluster =
        new LazySparkContext(
            new SparkSettings(Map.of(SparkSettings.MASTER, "local[1]")),
            "kills",
            List.of(),
            null)) {
      Semaphore ended = new Semaphore(0);
      cluster
          .context()
          .addSparkListener(
              new SparkListener() {
                @Override
                public void onTaskEnd(SparkListenerTaskEnd end) {
                  ended.release();
                }
              });
      for (String workload : Peers.workloadNames()) {
        Study study = WarmRun.study(workload, text -> text.replaceAll("(end: \\d+)", "$10000"));
        Shell.say(
            "seconds to end " + workload + " before the JIT is done",
            seconds(cluster, study, 700, ended));
        Shell.say("seconds to end " + workload + " later", seconds(cluster, study, 4000, ended));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the benchmark was interrupted");
    }
  }

  private static double seconds(
      LazySparkContext cluster, Study study, long afterMillis, Semaphore ended)
      throws InterruptedException, IOException {
    Batcher batcher = new Batcher(JobSpec.costs(study));
    batcher.fill(List.of(new RealizationSpan(new Point(), 0, SimulationOptions.PLANNED_WIDTH)));
    long start;
    try (Storage storage = Storage.at(Shell.newFolder().toString(), Map.of());
        Cluster executors =
            new Cluster(
                new LazySparkContext(
                    new SparkSettings(Map.of()), "kills", List.of(), cluster.context()),
                warning -> {},
                () -> false);
        ResultFolder folder = ResultFolder.claim(storage, study, null, executors);
        TaskDispatcher dispatcher =
            executors.dispatcher(
                JobSpec.of(folder.study().source()),
                folder.journal().files(),
                JobSpec.costs(study))) {
      dispatcher.dispatch(batcher);
      Thread.sleep(afterMillis);
      start = System.nanoTime();
    }
    ended.acquire();
    return (System.nanoTime() - start) / 1e9;
  }
}
