package org.manyfold.folder;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.manyfold.fs.Storage;
import org.manyfold.study.Table;
import org.manyfold.tables.TableParts;
import org.manyfold.testing.Cli;
import org.manyfold.testing.Folders;

class TablePublisherTest {
  private static final String SWEEP = "a: [0, 1]";

  @TempDir Path folder;

  private static Map<Path, Object> identities(Path table) throws IOException {
    Map<Path, Object> identities = new HashMap<>();
    for (Path file : Cli.files(table)) {
      identities.put(
          file,
          Files.readAttributes(file, java.nio.file.attribute.BasicFileAttributes.class).fileKey()
              + " "
              + Files.getLastModifiedTime(file));
    }
    return identities;
  }

  private Path finish(String name, String yaml, Long rowsPerFile) throws IOException {
    Folders.finish(Folders.at(folder.resolve(name)), Folders.study(yaml), rowsPerFile);
    return folder.resolve(name);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 7, 20, 45})
  void theRowsDoNotDependOnTheCuts(long rowsPerFile) throws IOException {
    String study = Cli.STUDY.replace(SWEEP, "a: [0, 1, 2]");
    Path cut = finish("cut", study, rowsPerFile);
    assertThat(Cli.files(cut.resolve("runs"))).hasSizeGreaterThan(1);
    assertThat(Cli.tables(cut)).isEqualTo(Cli.tables(finish("whole", study, null)));
    finish("cut", study, TableParts.AUTOMATIC);
    assertThat(Cli.files(cut.resolve("runs")))
        .containsExactly(cut.resolve("runs/part-00000.parquet"));
  }

  @Test
  void onlyFilesThatChangeAreWrittenAgain() throws IOException {
    Path out = finish("out", Cli.STUDY, 8L);
    Map<Path, Object> runs = identities(out.resolve("runs"));
    Map<Path, Object> summary = identities(out.resolve("summary"));
    finish("out", Cli.STUDY, null);
    assertThat(identities(out.resolve("runs"))).hasSize(6).isEqualTo(runs);
    assertThat(identities(out.resolve("summary"))).isEqualTo(summary);
    String wider = Cli.STUDY.replace(SWEEP, "a: [0, 1, 2]");
    finish("out", wider, null);
    assertThat(identities(out.resolve("runs"))).hasSize(9).containsAllEntriesOf(runs);
    String longer = wider.replace("realizations: 20", "realizations: 22");
    finish("out", longer, null);
    runs.entrySet().retainAll(identities(out.resolve("runs")).entrySet());
    assertThat(runs).hasSize(4);
    assertThat(Cli.tables(out)).isEqualTo(Cli.tables(finish("fresh", longer, null)));
  }

  /** These points are large enough for their estimates to be kept between runs. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "2*mean(last) | 3*sd(last)",
        "a: [0, 1], T: [1, 2] | T: [1, 2], a: [0, 1]",
        "a: [0, 1] | a: [2, 1, 0]",
        "realizations: 4100 | realizations: 4200",
        "realizations: 4100 | realizations: {until: mean(last), within: 0.015}"
      })
  void keptEstimatesGiveWayToAChangedStudy(String from, String to) throws IOException {
    String study =
        Cli.STUDY
            .replace("realizations: 20", "realizations: 4100")
            .replace("end: 4", "end: 1")
            .replace(SWEEP, SWEEP + ", T: [1, 2]");
    Path out = finish("out", study, null);
    Path copy = Cli.copy(out, folder.resolve("copy"));
    Files.delete(copy.resolve("journal/answers.bin"));
    for (Path file : Cli.files(copy)) {
      if (file.toString().endsWith(".parquet")) {
        Files.delete(file);
      }
    }
    Object before = Cli.tables(out);
    assertThat(Cli.tables(finish("out", study.replace(from, to), null)))
        .isEqualTo(Cli.tables(finish("copy", study.replace(from, to), null)))
        .isNotEqualTo(before);
  }

  /** Taking a point from the front renumbers the others and moves every cut. */
  @Test
  void aTableNeverShowsARealizationTwice() throws IOException {
    Path out = finish("out", Cli.STUDY.replace(SWEEP, "a: [0, 1, 2, 3, 4]"), 40L);
    AtomicInteger looks = new AtomicInteger();
    Storage real = Folders.at(out);
    Storage watched =
        Folders.observed(
            real,
            method -> {
              List<Object> rows = new ArrayList<>();
              for (Storage.Item file :
                  Folders.isChange(method) ? real.list("runs") : List.<Storage.Item>of()) {
                new TableFile("runs/" + file.name(), 0, 0, "")
                    .read(
                        real,
                        RowSelection.ALL,
                        row -> rows.add(List.of(row.real("a"), row.whole("realization"))));
                looks.incrementAndGet();
              }
              assertThat(rows).doesNotHaveDuplicates();
            });
    Folders.finish(watched, Folders.study(Cli.STUDY.replace(SWEEP, "a: [1, 2, 3, 4]")), null);
    assertThat(looks).hasValueGreaterThan(20);
  }

  @Test
  void filesOfOthersAreLeftAloneAndAreNoPartOfATable() throws IOException {
    Path out = finish("out", Cli.STUDY, null);
    Path own = Files.copy(out.resolve("runs/part-00000.parquet"), out.resolve("runs/mine.parquet"));
    finish("out", Cli.STUDY, 8L);
    assertThat(own).exists();
    assertThat(Cli.of("status", out).err()).contains("runs/mine.parquet is not Manyfold's");
    assertThat(Cli.of("sql", out, "SELECT count(*) AS n FROM runs", "--format", "csv").out())
        .isEqualTo("n\n40\n");
  }

  @Test
  void aSelectionSkipsPagesAndKeepsItsOwnRows() throws IOException {
    Path out =
        finish(
            "out",
            Cli.STUDY
                .replace(SWEEP, "a: [0, 1, 2]")
                .replace("realizations: 2}", "realizations: 9000}")
                .replace("realizations: 20", "realizations: 9000"),
            null);
    try (FolderSnapshot tables = FolderSnapshot.of(Folders.at(out))) {
      List<TableRow> seen = new ArrayList<>();
      tables.forEach(Table.PATHS, new RowSelection(Set.of(0L, 2L), 3), seen::add);
      Predicate<TableRow> wanted = row -> row.whole("point") != 1 && row.whole("realization") < 3;
      List<TableRow> all = tables.rows(Table.PATHS);
      assertThat(seen.size()).isLessThan(all.size() / 2);
      assertThat(seen.stream().filter(wanted).map(TableRow::cells).toList())
          .hasSize(30)
          .isEqualTo(all.stream().filter(wanted).map(TableRow::cells).toList());
    }
  }
}
