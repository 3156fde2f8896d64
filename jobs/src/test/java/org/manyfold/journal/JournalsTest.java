package org.manyfold.journal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.manyfold.batch.Batch;
import org.manyfold.batch.Unfinished;
import org.manyfold.folder.FolderSnapshot;
import org.manyfold.folder.ResultFolder;
import org.manyfold.fs.Storage;
import org.manyfold.results.EncodedTally;
import org.manyfold.results.RealizationSpan;
import org.manyfold.study.Point;
import org.manyfold.study.Study;
import org.manyfold.testing.Cli;
import org.manyfold.testing.Folders;

class JournalsTest {
  private static final Study STUDY = Folders.study(Cli.STUDY);

  @TempDir Path folder;

  private static List<EncodedTally> tallies(long from, long to) {
    return Folders.compute(STUDY, List.of(new RealizationSpan(new Point(1), from, to)));
  }

  private long counted() throws IOException {
    try (FolderSnapshot snapshot = FolderSnapshot.withoutTables(Folders.at(folder))) {
      return snapshot.status().finished();
    }
  }

  @Test
  void aFileCountsOnlyOnceItIsInTheLogAndTheNextRunTakesInWhatIsNew() throws IOException {
    Storage storage = Folders.at(folder);
    Segment repeated;
    try (ResultFolder results = Folders.claim(storage, STUDY, null)) {
      JournalFiles files = results.journal().files();
      results.journal().commit(List.of(), List.of(files.write(storage, tallies(0, 5))));
      repeated = files.write(storage, tallies(0, 5));
      files.write(storage, tallies(5, 12));
      assertThat(counted()).isEqualTo(5);
    }
    try (ResultFolder results = Folders.claim(storage, STUDY, null)) {
      assertThat(results.journal().realizations()).isEqualTo(12);
      assertThat(counted()).isEqualTo(12);
      assertThat(folder.resolve(repeated.file())).doesNotExist();
    }
  }

  @ParameterizedTest
  @CsvSource({"1, false", "1, true", "2, false", "2, true", "3, false"})
  void aLostOrDamagedEntryOfTheLogLosesNoWork(int entry, boolean lost) throws IOException {
    try (ResultFolder results = Folders.claim(Folders.at(folder), STUDY, null)) {
      results.journal().commit(tallies(0, 5), List.of());
      results.journal().commit(tallies(5, 12), List.of());
    }
    Path file = Cli.files(folder.resolve(CommitLog.FOLDER)).get(entry);
    byte[] bytes = Files.readAllBytes(file);
    bytes[bytes.length / 2] ^= 1;
    Files.write(file, bytes);
    if (lost) {
      Files.delete(file);
    }
    assertThat(counted()).isEqualTo(12);
    try (ResultFolder results = Folders.claim(Folders.at(folder), STUDY, null)) {
      assertThat(results.journal().realizations()).isEqualTo(12);
    }
  }

  /** A log that could not be read would go unnoticed, as the segments are then scanned. */
  @Test
  void theLogOfTheFixtureIsRead() throws IOException {
    Path fixture = Path.of("src/test/fixtures/format-2");
    String id =
        Files.readString(fixture.resolve("manifest.json"))
            .replaceAll("(?s).*\"id\" : \"(\\w+).*", "$1");
    CommitLog log =
        new CommitLog(
            Folders.at(fixture),
            new SegmentFormat(HexFormat.fromHexDigitsToLong(id), List.of("a")));
    assertThat(log.read(log.entries())).isTrue();
    assertThat(log.segments().values())
        .filteredOn(segment -> segment.file().startsWith("journal/runs-"))
        .flatMap(Segment::frames)
        .map(Frame::span)
        .containsExactly(
            new RealizationSpan(new Point(1), 0, 8), new RealizationSpan(new Point(2), 0, 8));
  }

  @Test
  void aDamagedOrOvertakenCheckpointIsNeverUsed() throws IOException {
    Storage storage = Folders.at(folder);
    try (ResultFolder results = Folders.claim(storage, STUDY, null)) {
      Checkpoints checkpoints = results.journal().checkpoints();
      Unfinished work = new Unfinished(List.of(new RealizationSpan(new Point(1), 0, 4)), 45, 0.5);
      Checkpoint saved = checkpoints.save(new Batch.Paused(work, new byte[] {1, 2, 3}));
      assertThat(checkpoints.prune()).containsExactly(saved);
      assertThat(JournalFiles.state(storage, saved)).containsExactly(1, 2, 3);
      byte[] whole = storage.read(saved.file()).orElseThrow();
      for (int position = 0; position < whole.length; position++) {
        byte[] flipped = whole.clone();
        flipped[position] ^= (byte) 0x81;
        for (byte[] bytes : List.of(flipped, Arrays.copyOf(whole, position))) {
          storage.write(saved.file(), bytes);
          assertThat(checkpoints.prune().isEmpty() || JournalFiles.state(storage, saved) == null)
              .isTrue();
        }
      }
      storage.write(saved.file(), whole);
      results.journal().commit(tallies(3, 4), List.of());
      assertThat(checkpoints.prune()).isEmpty();
      assertThat(folder.resolve(saved.file())).doesNotExist();
    }
  }

  @Test
  void checkpointsAndFreshWorkMakeUpARoundExactlyOnce() {
    Random random = new Random(1);
    List<RealizationSpan> round =
        List.of(
            new RealizationSpan(new Point(0), 3, 20),
            new RealizationSpan(new Point(0), 25, 30),
            new RealizationSpan(new Point(1), 0, 30));
    long resumed = 0;
    for (int trial = 0; trial < 300; trial++) {
      List<Checkpoint> saved = new ArrayList<>();
      for (int n = 0; n < 6; n++) {
        int from = random.nextInt(30);
        List<RealizationSpan> spans =
            IntStream.range(random.nextInt(2), 2 + random.nextInt(9) / 8)
                .mapToObj(point -> new RealizationSpan(new Point((double) point), from, from + 4))
                .toList();
        saved.add(new Checkpoint("", new Unfinished(spans, 1, 0)));
      }
      Checkpoints.Division division = Checkpoints.divide(round, saved);
      List<RealizationSpan> all = new ArrayList<>(division.fresh());
      division.resumed().forEach(checkpoint -> all.addAll(checkpoint.work().spans()));
      assertThat(singly(all)).containsExactlyInAnyOrderElementsOf(singly(round));
      resumed += division.resumed().size();
    }
    assertThat(resumed).isGreaterThan(100);
  }

  private static List<Object> singly(List<RealizationSpan> spans) {
    return spans.stream()
        .<Object>flatMap(
            span ->
                LongStream.range(span.from(), span.to()).mapToObj(n -> List.of(span.point(), n)))
        .toList();
  }
}
