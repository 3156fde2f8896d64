package org.manyfold.folder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.manyfold.fs.Storage;
import org.manyfold.results.EncodedTally;
import org.manyfold.results.RealizationSpan;
import org.manyfold.study.Point;
import org.manyfold.study.Study;
import org.manyfold.study.Table;
import org.manyfold.testing.Cli;
import org.manyfold.testing.Folders;

class ResultFolderTest {
  @TempDir Path folder;

  private static Study study(String yaml) {
    return Folders.study(yaml);
  }

  private static void finish(Storage storage, Study study) throws IOException {
    Folders.finish(storage, study, null);
  }

  /** A storage that dies at a given change, and cleans nothing up afterwards. */
  private static Storage dyingAt(Storage real, AtomicInteger changes) {
    return Folders.observed(
        real,
        method -> {
          if (Folders.isChange(method) && changes.decrementAndGet() < 0) {
            throw new IOException("No space left on device");
          }
        });
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "realizations: 20",
        "realizations: {until: mean(last), within: 0.17}",
        "find: {parameter: T, between: [0.2, 3], where: mean(last), equals: 0.8, within: 0.4, max:"
            + " 1500}"
      })
  void aRunThatDiesAtAnyWriteResumesToTheSameTables(String effort) throws IOException {
    Study study =
        study(Cli.STUDY.replace("realizations: 20", effort).replace("[0, 1]", "[0.9, 1]"));
    AtomicInteger changes = new AtomicInteger(1000);
    finish(dyingAt(Storage.at(folder.resolve("whole").toString(), Map.of()), changes), study);
    for (int death = 0; death < 1000 - changes.get(); death++) {
      Storage storage = Storage.at(folder.resolve("out" + death).toString(), Map.of());
      Storage dying = dyingAt(storage, new AtomicInteger(death));
      assertThatThrownBy(() -> finish(dying, study)).hasMessageContaining("No space");
      finish(storage, study);
      assertThat(Cli.tables(storage.locate(""))).isEqualTo(Cli.tables(folder.resolve("whole")));
    }
  }

  @Test
  void anyFileThatIsCutFlippedOrLostIsRestored() throws IOException {
    Path out = folder.resolve("out");
    Cli.run(Cli.STUDY, out).succeeded();
    Object whole = Cli.tables(out);
    for (String name : List.of("journal/runs-", "runs/part", "manifest.json")) {
      for (int harm = 0; harm < 3; harm++) {
        Path file =
            Cli.files(out).stream()
                .filter(each -> out.relativize(each).toString().startsWith(name))
                .findFirst()
                .orElseThrow();
        byte[] bytes = Files.readAllBytes(file);
        bytes[name.startsWith("manifest") ? 0 : bytes.length / 3] ^= harm;
        Files.write(file, harm == 0 ? Arrays.copyOf(bytes, bytes.length / 2) : bytes);
        if (harm == 2) {
          Files.delete(file);
        }
        assertThat(Cli.of("status", out).out().contains("drift: complete"))
            .as(name + harm)
            .isEqualTo(name.startsWith("manifest"));
        Cli.run(Cli.STUDY, out).succeeded();
        assertThat(Cli.tables(out)).isEqualTo(whole);
      }
    }
  }

  @Test
  void aFolderInUseIsReadAsPartialAndRefusesASecondRun() throws IOException {
    Path out = folder.resolve("out");
    Study study = study(Cli.STUDY);
    try (ResultFolder results = Folders.claim(Folders.at(out), study, null)) {
      assertThat(Cli.of("report", out).succeeded().err()).contains("partial");
      List<EncodedTally> tallies =
          Folders.compute(study, List.of(new RealizationSpan(new Point(1), 3, 10)));
      results.journal().commit(tallies, List.of());
      results.journal().commit(tallies, List.of());
      Cli.run(Cli.STUDY, out).refused("another run");
      assertThat(Cli.of("status", out).out()).contains("partial", "finished: 7 ", "missing: 33");
      Cli count =
          Cli.of("sql", out, "SELECT count(*) AS n FROM runs", "--format", "csv").succeeded();
      assertThat(count.out()).isEqualTo("n\n7\n");
      assertThat(count.err()).contains("partial");
      assertThat(Cli.of("report", out).succeeded().err()).contains("partial");
    }
    assertThat(Cli.run(Cli.STUDY, out).succeeded().err()).contains("Computed 33 ");
  }

  private Path fixture() throws IOException {
    return Cli.copy(Path.of("src/test/fixtures/format-1"), folder.resolve("old"));
  }

  @Test
  void aFolderOfFormat1OpensWholeAndExtends() throws IOException {
    Path old = fixture();
    Map<Table, List<List<Object>>> before = Cli.tables(old);
    assertThat(before.keySet()).hasSize(11);
    assertThat(before.get(Table.RUNS)).hasSize(16);
    Cli.of("report", old).succeeded();
    assertThat(
            Cli.of("run", old.resolve("study.yaml"), "--out", old, "--no-step-check")
                .succeeded()
                .err())
        .contains("Nothing was missing");
    assertThat(Cli.tables(old)).isEqualTo(before);
    assertThat(
            Cli.of("run", old.resolve("study.yaml"), "--out", old, "--realizations", 9)
                .succeeded()
                .err())
        .contains("Several releases have run in this folder: 0.1.0, ");
    assertThat(Cli.tables(old).get(Table.RUNS)).hasSize(18).containsAll(before.get(Table.RUNS));
    for (int realization : new int[] {0, 8}) {
      assertThat(
              Cli.of("replay", old, "--point", 1, "--realization", realization).succeeded().err())
          .contains("bit for bit");
    }
  }

  @Test
  void aFolderOfFormat2OpensWholeAndExtends() throws IOException {
    Path old = Cli.copy(Path.of("src/test/fixtures/format-2"), folder.resolve("old"));
    Map<Table, List<List<Object>>> before = Cli.tables(old);
    assertThat(before.keySet()).hasSize(11);
    assertThat(before.get(Table.RUNS)).hasSize(16);
    assertThat(Cli.of("status", old).out()).contains("complete", "finished: 16 ");
    assertThat(
            Cli.of("run", old.resolve("study.yaml"), "--out", old, "--realizations", 9)
                .succeeded()
                .err())
        .contains("Computed 2 realizations");
    assertThat(Cli.tables(old).get(Table.RUNS)).hasSize(18).containsAll(before.get(Table.RUNS));
    assertThat(Cli.files(old.resolve("runs"))).hasSize(4);
    assertThat(Cli.of("replay", old, "--point", 1, "--realization", 0).succeeded().err())
        .contains("bit for bit");
  }

  @Test
  void aMoveToFormat2ThatDiesAtAnyWriteLosesNothing() throws IOException {
    Path original = Path.of("src/test/fixtures/format-1");
    Object runs = Cli.tables(original).get(Table.RUNS);
    Study study = study(Files.readString(original.resolve("study.yaml")));
    for (int death = 0; ; death++) {
      Path old = Cli.copy(original, folder.resolve("old" + death));
      try {
        Folders.claim(dyingAt(Folders.at(old), new AtomicInteger(death)), study, null).close();
        assertThat(Files.readString(old.resolve("manifest.json"))).contains("\"format\" : 2");
        assertThat(death).isGreaterThan(3);
        return;
      } catch (IOException died) {
        try (FolderSnapshot tables = FolderSnapshot.of(Folders.at(old))) {
          assertThat(tables.rows(Table.RUNS).stream().map(TableRow::cells).toList())
              .isEqualTo(runs);
        }
        finish(Folders.at(old), study);
        assertThat(Cli.tables(old).get(Table.RUNS)).isEqualTo(runs);
      }
    }
  }

  @Test
  void aNewerFormatIsRefused() throws IOException {
    Path manifest = fixture().resolve("manifest.json");
    Files.writeString(
        manifest, Files.readString(manifest).replace("\"format\" : 1", "\"format\" : 3"));
    Cli.of("status", manifest.getParent()).refused("format 3", "newer release");
  }
}
