package org.manyfold.bench;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.manyfold.results.Span;
import org.manyfold.run.Batcher;
import org.manyfold.run.Options;
import org.manyfold.spark.Cluster;
import org.manyfold.spark.Fleet;
import org.manyfold.spark.Order;
import org.manyfold.spark.SparkSettings;
import org.manyfold.study.Point;
import org.manyfold.study.Study;

/** How long a task that would run for hours takes to end once its job is cancelled. */
final class Kills {
  private Kills() {}

  static void measure() throws IOException {
    try (Cluster cluster =
        new Cluster(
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

  private static double seconds(Cluster cluster, Study study, long afterMillis, Semaphore ended)
      throws InterruptedException {
    Batcher batcher = new Batcher(Order.costs(study));
    batcher.fill(List.of(new Span(new Point(), 0, Options.PLANNED_WIDTH)));
    long start;
    try (Fleet fleet = new Fleet(cluster.context(), Order.of(study.source()))) {
      fleet.feed(batcher);
      Thread.sleep(afterMillis);
      start = System.nanoTime();
    }
    ended.acquire();
    return (System.nanoTime() - start) / 1e9;
  }
}
