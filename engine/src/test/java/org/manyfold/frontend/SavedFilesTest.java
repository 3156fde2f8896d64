package org.manyfold.frontend;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.manyfold.input.Limits;
import org.manyfold.input.TextFiles;
import org.manyfold.study.Point;
import org.manyfold.study.Study;
import org.manyfold.study.StudyIdentity;
import org.manyfold.study.StudySource;
import org.manyfold.testing.InMemoryRun;

class SavedFilesTest {
  private static final String CLEAN = BadInputTest.GOOD.replace("-y + eta", "-1e-1*y^2 + 0.5*eta");

  @TempDir Path folder;

  private Study read(byte[] study) throws IOException {
    Path file = Files.write(folder.resolve("study.yaml"), study);
    return StudyReader.read(
        StudySource.of("study.yaml", TextFiles.read(file, Limits.STUDY_BYTES)),
        StudyReader.filesIn(folder));
  }

  static Stream<byte[]> studies() {
    String accented = CLEAN.replace("calculus: ito", "Calculus: Itô").replace("*y^2", "·y²");
    return Stream.of(
        ("\ufeff" + CLEAN).getBytes(UTF_8),
        accented.getBytes(StandardCharsets.UTF_16),
        accented.getBytes(StandardCharsets.UTF_16LE),
        accented.getBytes(Charset.forName("windows-1252")),
        CLEAN.replace("\n", " \t\r\n").getBytes(UTF_8),
        CLEAN.replace("\n", "\r").getBytes(UTF_8),
        CLEAN
            .replace("-1e-1*y^2 + 0.5*eta", "−1E−1×y²\u00a0+\u00a0.5·eta")
            .replace("white", "White")
            .getBytes(UTF_8),
        ("---\n" + CLEAN.replace(": ", ":\t") + "...\n").getBytes(UTF_8));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("studies")
  void aStudyAsPeopleSaveItIsTheCleanOne(byte[] saved) throws IOException {
    assertThat(
            new StudyIdentity(read(saved))
                .changesSince(new StudyIdentity(read(CLEAN.getBytes(UTF_8)))))
        .isEmpty();
  }

  private List<Point> points(String csv) throws IOException {
    Files.writeString(folder.resolve("points.csv"), csv);
    return read(CLEAN.replace("{s: [0.1, 0.2]}", "{file: points.csv}").getBytes(UTF_8))
        .sweep()
        .points();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "mu,s\n1,0.5\n2.25,1e-3\n",
        "\ufeffmu;s\r\n1;0,5\r\n2,25;1,00E-03\r\n",
        "My points, March 2026,\n\nmu,s\n1,.5\n,\n2.25,0.001\n,\n",
        "\"mu\",\"s\"\n\"1\",\"0,5\"\n\"2,25\",\"0,001\"",
        "# mine\nmu,s\n1,0.5\n# 7,7\n2.25,0.001\n#\n",
        "sep=;\nmu;s\n1;0.5\n2.25;0.001",
        "mu\ts\n1\t0,5\n2,25\t0,001\n",
        ",mu,s\n0,1,0.5\n1,2.25,0.001\n"
      })
  void pointsAsSpreadsheetsSaveThem(String csv) throws IOException {
    assertThat(points(csv)).containsExactly(new Point(1, 0.5), new Point(2.25, 0.001));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "mu,s\\n1,0,5 | points.csv:2:3 | semicolons",
        "mu,s\\n1,2\\n#DIV/0!,3\\n4,5 | points.csv:3:1 | not a number",
        "mu,s\\n1,2\\n#N/A,#N/A | points.csv:3:1 | not a number",
        "mu;s\\n1.000;2 | points.csv:2:1 | thousands",
        "mu,s\\n1,2\\n3,n/a | points.csv:3:2 | not a number",
        "mu,s\\n1,2\\n1,2 | points.csv:3:1 | already"
      })
  void ambiguousPointsAreRefused(String csv, String place, String words) {
    assertThatThrownBy(() -> points(csv.translateEscapes()))
        .hasMessageStartingWith(place)
        .hasMessageContaining(words);
  }

  @Test
  void yamlsSpecialWordsAreNames() {
    InMemoryRun run =
        InMemoryRun.run(
            "{model: {parameters: {no: 1, on: 2, n: 3, e: 4, α: 5}, equations: {next(y): no + on +"
                + " n + e + α}, initial: {y: 0}}, time: {end: 1}, measure: {m: final(y)}}");
    assertThat(run.first("m")).isEqualTo(15);
  }

  @Test
  void aFileOverTheLimitIsRefused() {
    assertThatThrownBy(() -> read(new byte[Limits.STUDY_BYTES + 1]))
        .hasMessageContaining("larger than the limit of 2 MiB");
  }
}
