package org.manyfold.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.manyfold.batch.Batcher;
import org.manyfold.frontend.StudyReader;
import org.manyfold.results.RealizationSpan;
import org.manyfold.study.Point;
import org.manyfold.study.Study;
import org.manyfold.study.StudySource;

class TaskDispatcherTest {
  /** The first study would take an hour, on the only core. The limit is a guard against a hang. */
  @Test
  @Timeout(120)
  void aCancelledTaskFreesItsCoreInTheMiddleOfARealization() throws InterruptedException {
    try (LazySparkContext cluster =
        new LazySparkContext(
            new SparkSettings(Map.of(SparkSettings.MASTER, "local[1]")), "test", List.of(), null)) {
      try (TaskDispatcher endless = launch(cluster, "1e10")) {
        while (endless.underway() == 0) {
          Thread.sleep(10);
        }
      }
      try (TaskDispatcher brief = launch(cluster, "10")) {
        assertThat(brief.await(Duration.ofMinutes(2)).orElseThrow().tallies()).hasSize(1);
      }
    }
  }

  private static TaskDispatcher launch(LazySparkContext cluster, String end) {
    Study study =
        StudyReader.read(
            StudySource.of(
                "study.yaml",
                """
                seed: 1
                model: {noise: {xi: white}, equations: {dx/dt: xi - x}, initial: {x: 0}}
                time: {end: %1$s, step: 0.1, sample: %1$s}
                measure: {last: final(x)}
                """
                    .formatted(end)));
    Batcher batcher = new Batcher(JobSpec.costs(study));
    batcher.fill(List.of(new RealizationSpan(new Point(), 0, 1)));
    TaskDispatcher dispatcher = new TaskDispatcher(cluster.context(), JobSpec.of(study.source()));
    dispatcher.dispatch(batcher);
    return dispatcher;
  }
}
