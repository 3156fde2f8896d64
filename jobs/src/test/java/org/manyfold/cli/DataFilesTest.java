package org.manyfold.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.manyfold.testing.Cli;

/** A study's files of data travel with it, and stay with its results. */
class DataFilesTest {
  private static final String STUDY =
      """
      seed: 1
      model:
        parameters: {k: "uniform(1, 2)"}
        data: {rain: {file: in/rain.csv}}
        equations: {dx/dt: k*rain(t)}
        initial: {x: 0}
        events: {spill: {when: x > 2, set: {x: 0}}}
      time: {start: 2020, end: 2022, step: 0.25}
      realizations: 5
      measure: {all: (final(x) + 2*count(spill))/k}
      """;

  @TempDir Path folder;

  @Test
  void aPackedStudyAndItsFolderNeedNoFile() throws IOException {
    Path study = Files.writeString(folder.resolve("study.yaml"), STUDY);
    Path rain =
        Files.writeString(
            Files.createDirectory(folder.resolve("in")).resolve("rain.csv"),
            "Rain\r\nyear;mm\r\n2020;0,5\r\n2022;4,5\r\n");
    Path out = folder.resolve("out");
    String packed = Cli.of("pack", study).succeeded().out().strip();
    Files.delete(rain);
    assertThat(Cli.of("check", study).err()).contains("there is no file 'in/rain.csv'");
    Cli.of("run", packed, "--out", out).succeeded();
    Cli replay = Cli.of("replay", out, "--realization", 4).succeeded();
    assertThat(replay.out()).startsWith("time,x").contains("2020.25,");
    assertThat(replay.err())
        .contains("  k: 1.", "bit for bit")
        .containsPattern("all: (5\\R|5\\.0{10}|4\\.9{10})");
    Files.writeString(rain, "2020,0.5\n2022,4.6\n");
    assertThat(Cli.of("run", study, "--out", out).err()).contains("the data rain was");
  }
}
