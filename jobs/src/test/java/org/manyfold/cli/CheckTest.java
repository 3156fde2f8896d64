package org.manyfold.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.manyfold.testing.Cli;

class CheckTest {
  @TempDir Path folder;

  private Cli check(String study, String... flags) throws IOException {
    Path file = Files.writeString(folder.resolve("study.yaml"), study);
    return Cli.of(Stream.concat(Stream.of("check", file), Stream.of(flags)).toArray());
  }

  @Test
  void listsDefinitionsAndThePointsOfAFile() throws IOException {
    Files.writeString(folder.resolve("points.csv"), "a,T\n0.25,3\n0.75,7\n");
    String study =
        Cli.STUDY
            .replace("sweep: {a: [0, 1]}", "sweep: {file: points.csv}")
            .replace("a - x/T + xi}", "pull + xi}\n  let: {pull: a - x/T}");
    assertThat(check(study).succeeded().out())
        .contains(
            "pull = a - x/T",
            "last = final(x)",
            "twice = 2*mean(last)",
            "a = 0.25, T = 3",
            "a = 0.75, T = 7");
  }

  @Test
  void showsTheModelAndTheCodeAloneOnStandardOutput() throws IOException {
    assertThat(check(Cli.STUDY, "--show", "model").succeeded().out())
        .startsWith("with definitions written out:\n  dx/dt = a - x/T + xi\n");
    assertThat(check(Cli.STUDY, "--show", "code").succeeded().out())
        .startsWith("// drift:")
        .endsWith("}\n")
        .doesNotContain("DoubleVector");
    assertThat(check(Cli.STUDY, "--show", "vector-code").succeeded().out())
        .contains("DoubleVector");
    check(Cli.STUDY, "--show", "java").refused("Give model, code or vector-code");
  }
}
