package org.manyfold.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.spark.SparkContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.manyfold.batch.Batcher;
import org.manyfold.folder.ResultFolder;
import org.manyfold.frontend.StudyReader;
import org.manyfold.fs.Storage;
import org.manyfold.results.RealizationSpan;
import org.manyfold.study.Point;
import org.manyfold.study.Study;
import org.manyfold.study.StudySource;

class TaskDispatcherTest {
  @TempDir Path folder;

  /** The first study would take an hour, on the only core. The limit is a guard against a hang. */
  @Test
  @Timeout(120)
  void aCancelledTaskFreesItsCoreInTheMiddleOfARealization() throws Exception {
    try (LazySparkContext spark = spark(Map.of(SparkSettings.MASTER, "local[1]"), null)) {
      dispatch(
          spark,
          "1e10",
          (endless, batcher) -> {
            while (endless.underway() == 0) {
              Thread.sleep(10);
            }
          });
      dispatch(
          spark,
          "10",
          (brief, batcher) ->
              assertThat(
                      brief.await(Duration.ofMinutes(2), batcher).orElseThrow().outcome().tallies())
                  .hasSize(1));
    }
  }

  @ParameterizedTest
  @CsvSource({"spark.default.parallelism, 2, 12", "spark.task.cpus, 4, 3"})
  void theSlotsFollowTheCores(String key, String value, int slots) throws Exception {
    try (LazySparkContext spark =
        spark(Map.of(SparkSettings.MASTER, "local[12]", key, value), null)) {
      dispatch(
          spark, "10", (dispatcher, batcher) -> assertThat(dispatcher.slots()).isEqualTo(slots));
    }
  }

  private static LazySparkContext spark(Map<String, String> settings, SparkContext borrowed) {
    return new LazySparkContext(new SparkSettings(settings), "test", List.of(), borrowed);
  }

  private interface Watcher {
    void watch(TaskDispatcher dispatcher, Batcher batcher) throws Exception;
  }

  private void dispatch(LazySparkContext spark, String end, Watcher watcher) throws Exception {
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
    try (Cluster cluster =
            new Cluster(spark(Map.of(), spark.context()), warning -> {}, () -> false);
        ResultFolder results =
            ResultFolder.claim(
                Storage.at(folder.resolve(end).toString(), Map.of()), study, null, cluster);
        TaskDispatcher dispatcher =
            cluster.dispatcher(
                JobSpec.of(study.source()), results.journal().files(), JobSpec.costs(study))) {
      dispatcher.dispatch(batcher);
      watcher.watch(dispatcher, batcher);
    }
  }
}
