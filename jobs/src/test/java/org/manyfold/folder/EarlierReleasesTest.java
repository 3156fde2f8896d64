package org.manyfold.folder;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.manyfold.model.Numerics;
import org.manyfold.study.Table;
import org.manyfold.testing.Cli;

/** Folders that release 0.2.0 wrote: one of a sound study, and one of a study that it got wrong. */
class EarlierReleasesTest {
  @TempDir Path folder;

  private Path copy(String fixture) throws IOException {
    return Cli.copy(Path.of("src/test/fixtures", fixture), folder.resolve("old"));
  }

  @Test
  void aSoundFolderExtendsWithItsOwnNumerics() throws IOException {
    Path old = copy("release-0.2-sound");
    Map<Table, List<List<Object>>> before = Cli.tables(old);
    assertThat(before.get(Table.WARNINGS))
        .anyMatch(row -> row.contains("sampling"))
        .anyMatch(row -> row.contains("diverged"));
    Cli.of("run", old.resolve("study.yaml"), "--out", old, "--realizations", 12).succeeded();
    assertThat(Cli.tables(old).get(Table.RUNS)).hasSize(24).containsAll(before.get(Table.RUNS));
    for (int realization = 0; realization < 12; realization++) {
      assertThat(Cli.of("replay", old, "--realization", realization).succeeded().err())
          .contains("bit for bit");
    }
    assertThat(Files.readString(old.resolve("manifest.json"))).contains("Euler-Maruyama");
    Cli.of("verify", old, "--budget", 0.001).succeeded();
  }

  @Test
  void aWrongFolderOpensWithAWarningAndTakesNothingMore() throws IOException {
    Path old = copy("release-0.2-wrong");
    List<Path> files = Cli.files(old);
    String fault = "lyapunov of the logarithm of a positive state";
    Cli.of("run", old.resolve("study.yaml"), "--out", old, "--realizations", 3)
        .refused(fault, "new folder");
    Cli.of("verify", old).refused(fault);
    assertThat(Cli.of("status", old).succeeded().err()).contains(fault);
    Cli query =
        Cli.of(
                "sql",
                old,
                "SELECT kind, (SELECT count(*) FROM runs) FROM warnings",
                "--format",
                "csv")
            .succeeded();
    assertThat(query.err()).contains(fault);
    assertThat(query.out()).contains("fault,2");
    assertThat(Cli.files(old)).isEqualTo(files);
    Cli.of("report", old).succeeded();
    assertThat(Files.readString(old.resolve("report.html"))).containsOnlyOnce(fault);
  }

  /** Numerics that were added without a new version would be lost when a folder is resumed. */
  @Test
  void aFolderOfThisReleaseResumesWithTheCurrentNumerics() {
    assertThat(Numerics.of(Release.manyfold())).isEqualTo(Numerics.CURRENT);
  }
}
