package org.manyfold.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.manyfold.read.StudyReader;
import org.manyfold.results.Span;
import org.manyfold.run.Batcher;
import org.manyfold.study.Point;
import org.manyfold.study.Study;
import org.manyfold.study.StudySource;

class FleetTest {
  /** The first study would take an hour, on the only core. The limit is a guard against a hang. */
  @Test
  @Timeout(120)
  void aCancelledTaskFreesItsCoreInTheMiddleOfARealization() throws InterruptedException {
    try (Cluster cluster =
        new Cluster(
            new SparkSettings(Map.of(SparkSettings.MASTER, "local[1]")), "test", List.of(), null)) {
      try (Fleet endless = launch(cluster, "1e10")) {
        while (endless.underway() == 0) {
          Thread.sleep(10);
        }
      }
      try (Fleet brief = launch(cluster, "10")) {
        assertThat(brief.await(Duration.ofMinutes(2)).orElseThrow().chunks()).hasSize(1);
      }
    }
  }

  private static Fleet launch(Cluster cluster, String end) {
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
    Batcher batcher = new Batcher(Order.costs(study));
    batcher.fill(List.of(new Span(new Point(), 0, 1)));
    Fleet fleet = new Fleet(cluster.context(), Order.of(study.source()));
    fleet.feed(batcher);
    return fleet;
  }
}
