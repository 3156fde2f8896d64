package org.manyfold.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.manyfold.cli.Console;
import org.manyfold.cli.Main;
import org.manyfold.folder.FolderSnapshot;
import org.manyfold.folder.TableRow;
import org.manyfold.fs.Storage;
import org.manyfold.report.Notices;
import org.manyfold.study.Table;

/** A command that was run in this JVM. */
public record Cli(int status, String out, String err) {
  public static final String STUDY =
      """
      name: drift
      seed: 7
      model:
        parameters: {a: 1, T: 1}
        noise: {xi: white}
        equations: {dx/dt: a - x/T + xi}
        initial: {x: uniform(0, 1)}
      time: {end: 4, step: 0.05, sample: 1}
      sweep: {a: [0, 1]}
      realizations: 20
      outcomes: {high: x > 0.5, low: x <= 0.5}
      measure: {last: final(x)}
      derive: {twice: 2*mean(last)}
      record: {mean_x: {series: x}, path_x: {path: x, realizations: 2}}
      """;

  public static Cli of(Object... arguments) {
    return withInput("", arguments);
  }

  public static Cli withInput(String input, Object... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Console console =
        new Console(
            new ByteArrayInputStream(input.getBytes(UTF_8)),
            new PrintStream(out, true, UTF_8),
            new PrintStream(err, true, UTF_8),
            "");
    int status =
        Main.execute(console, Stream.of(arguments).map(Object::toString).toArray(String[]::new));
    return new Cli(status, out.toString(UTF_8), err.toString(UTF_8));
  }

  /** Runs a study from a file beside the result folder. */
  public static Cli run(String study, Path out, Object... flags) throws IOException {
    Path file = Files.writeString(out.resolveSibling(out.getFileName() + ".yaml"), study);
    return of(Stream.concat(Stream.of("run", file, "--out", out), Stream.of(flags)).toArray());
  }

  public Cli succeeded() {
    assertThat(status).as(err).isZero();
    return this;
  }

  public void refused(String... words) {
    assertThat(status).as(err).isEqualTo(2);
    assertThat(err).contains(words).doesNotContain("\tat ");
  }

  /** Every row of every table. */
  public static Map<Table, List<List<Object>>> tables(Object folder) throws IOException {
    return tables(folder, Map.of());
  }

  public static Map<Table, List<List<Object>>> tables(Object folder, Map<String, String> settings)
      throws IOException {
    try (Storage storage = Storage.at(folder.toString(), settings);
        FolderSnapshot snapshot = FolderSnapshot.of(storage)) {
      assertThat(Notices.ofStatus(snapshot)).isEmpty();
      return snapshot.tables().stream()
          .collect(
              toMap(
                  table -> table,
                  table -> snapshot.rows(table).stream().map(TableRow::cells).toList()));
    }
  }

  public static List<Path> files(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(Files::isRegularFile).sorted().toList();
    }
  }

  /** Returns the copy. */
  public static Path copy(Path original, Path copy) throws IOException {
    for (Path file : files(original)) {
      Path target = copy.resolve(original.relativize(file));
      Files.createDirectories(target.getParent());
      Files.copy(file, target);
    }
    return copy;
  }
}
