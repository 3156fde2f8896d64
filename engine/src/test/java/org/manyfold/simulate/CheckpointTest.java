package org.manyfold.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.manyfold.batch.EquationWorker;
import org.manyfold.results.EncodedTally;
import org.manyfold.results.RealizationSpan;
import org.manyfold.results.Tally;
import org.manyfold.solver.ProgressListener;
import org.manyfold.study.Study;
import org.manyfold.testing.InMemoryRun;

/** Work that pauses and goes on in another worker ends with the bytes of work that never paused. */
class CheckpointTest {
  private static final String COLOURED_AND_SHAPED =
      """
      model:
        noise: {u: {type: ou, sd: 1, tau: 1}}
        equations: {dx/dt: u + 3*x^2*(t > 1)}
        initial: {x: uniform(-1, 1)}
      time: {end: T, step: 0.1, sample: 0.5}
      method: {scheme: dopri5}
      sweep: {T: [2, 3]}
      measure: {m: final(x), early: "time_mean(x, to=1)"}
      outcomes: {o: {stop: x < -1}}
      record: {w: {survival: x > 0.7}, f: {series: x, quantiles: 0.5}}
      """;

  static Stream<Named<String>> studies() throws IOException {
    List<Named<String>> all = new ArrayList<>(List.of(Named.of("coloured", COLOURED_AND_SHAPED)));
    SameBitsTest.STUDIES.forEach(study -> all.add(Named.of("study " + all.size(), study)));
    try (Stream<Path> files = Files.list(Path.of("src/test/resources/pinned"))) {
      for (Path file : files.sorted().toList()) {
        all.add(Named.of(file.getFileName().toString(), Files.readString(file)));
      }
    }
    return all.stream();
  }

  private static List<RealizationSpan> spans(Study study) {
    return study.sweep().points().stream().map(point -> new RealizationSpan(point, 1, 12)).toList();
  }

  private static List<ByteBuffer> bytes(List<Tally> tallies) {
    return tallies.stream().map(tally -> ByteBuffer.wrap(EncodedTally.of(tally).bytes())).toList();
  }

  private static EquationWorker worker(Study study, int width, boolean coarse) {
    return new EquationWorker(study, new SimulationOptions(width, coarse, null));
  }

  /** The workers take turns, so that nothing but the state can carry over from one pause. */
  private static void assertSameWithPauses(Study study, int width, boolean coarse) {
    List<RealizationSpan> spans = spans(study);
    AtomicInteger chances = new AtomicInteger();
    List<Tally> whole =
        worker(study, width, coarse)
            .run(spans, ProgressListener.of(work -> {}, () -> chances.incrementAndGet() < 0));
    int every = 1 + chances.get() / 300;
    ProgressListener pausing =
        ProgressListener.of(work -> {}, () -> chances.incrementAndGet() % every == 0);
    List<EquationWorker> workers =
        List.of(worker(study, width, coarse), worker(study, width, coarse));
    byte[] state = null;
    for (int pauses = 0; pauses <= 301; pauses++) {
      try {
        EquationWorker worker = workers.get(pauses % 2);
        List<Tally> resumed =
            state == null ? worker.run(spans, pausing) : worker.resume(spans, state, pausing);
        assertThat(pauses).isPositive();
        assertThat(bytes(resumed)).isEqualTo(bytes(whole));
        return;
      } catch (Suspension suspension) {
        state = suspension.state();
      }
    }
    throw new AssertionError("it paused more often than it had the chance to, so it started over");
  }

  @ParameterizedTest
  @MethodSource("studies")
  void forEverySchemeAndFeature(String yaml) {
    assertSameWithPauses(InMemoryRun.read(yaml), 1, false);
  }

  @ParameterizedTest
  @MethodSource("studies")
  @Tag("slow")
  void inVectorsAndAlongTheFinerPath(String yaml) {
    Study study = InMemoryRun.read(yaml);
    assertSameWithPauses(study, 2, false);
    assertSameWithPauses(study, 1, true);
  }

  @Test
  void aStateOfWiderVectorsOrOfOtherCodeIsNotUsed() {
    Study study = InMemoryRun.read(SameBitsTest.STUDIES.get(0));
    Study other = InMemoryRun.read(SameBitsTest.STUDIES.get(0).replace("tanh(u)", "u"));
    List<RealizationSpan> spans = spans(study);
    for (EquationWorker stranger : List.of(worker(study, 2, false), worker(other, 1, false))) {
      Suspension paused =
          assertThrows(
              Suspension.class,
              () -> stranger.run(spans, ProgressListener.of(work -> {}, () -> true)));
      assertThat(bytes(worker(study, 1, false).resume(spans, paused.state(), work -> {})))
          .isEqualTo(bytes(worker(study, 1, false).run(spans, work -> {})));
    }
  }
}
