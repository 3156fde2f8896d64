package org.manyfold.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.manyfold.cli.Console;
import org.manyfold.cli.Main;
import org.manyfold.folder.FolderSnapshot;
import org.manyfold.frontend.StudyReader;
import org.manyfold.fs.Storage;
import org.manyfold.study.Study;
import org.manyfold.study.StudySource;
import org.manyfold.study.Table;

/**
 * The whole of {@code manyfold run} on one core, in this JVM, whose JIT has done its work before.
 */
record WarmRun(String workload, int runs, UnaryOperator<String> edit) {
  /** A workload without noise runs a sweep in place of realizations. */
  private static final Map<String, String> SIZES =
      Map.of(
          "tebaldi",
          "sweep: {T: {from: 29, to: 33, count: %s}}",
          "robertson",
          "sweep: {k: {from: 0.02, to: 0.08, count: %s}}");

  private static String text(String workload) throws IOException {
    return Files.readString(Path.of("bench/workloads", workload + ".yaml"));
  }

  static Study study(String workload, UnaryOperator<String> edit) throws IOException {
    return StudyReader.read(StudySource.of(workload, edit.apply(text(workload))));
  }

  private static String randomLinks(int nodes, int each) {
    SplittableRandom random = new SplittableRandom(1);
    StringBuilder links = new StringBuilder("from,to\n");
    for (int node = 1; node <= nodes; node++) {
      for (int other : random.ints(1, nodes + 1).distinct().limit(each).toArray()) {
        links.append(node).append(',').append(other).append('\n');
      }
    }
    return links.toString();
  }

  /** Returns the result folder. */
  Path run(String... flags) throws IOException {
    Path folder = Shell.newFolder();
    String text = edit.apply(text(workload));
    Matcher network = Pattern.compile("links-(\\d+)-(\\d+)\\.csv").matcher(text);
    if (network.find()) {
      Files.writeString(
          folder.resolve(network.group()),
          randomLinks(Integer.parseInt(network.group(1)), Integer.parseInt(network.group(2))));
    }
    Path study =
        Files.writeString(
            folder.resolve("study.yaml"),
            text + SIZES.getOrDefault(workload, "realizations: %s").formatted(runs));
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    PrintStream out = new PrintStream(log, true, UTF_8);
    Stream<String> arguments =
        Stream.of(
            "run",
            study.toString(),
            "--out",
            folder.resolve("out").toString(),
            "--no-step-check",
            "--conf",
            "spark.master=local[1]");
    if (Main.execute(
            new Console(InputStream.nullInputStream(), out, out, ""),
            Stream.concat(arguments, Stream.of(flags)).toArray(String[]::new))
        != 0) {
      throw new IOException(log.toString(UTF_8));
    }
    return folder.resolve("out");
  }

  Measures measures() throws IOException {
    Measures measures = new Measures();
    try (Storage storage = Storage.at(run().toString(), Map.of());
        FolderSnapshot tables = FolderSnapshot.of(storage)) {
      tables.forEach(
          Table.RUNS,
          row ->
              tables
                  .study()
                  .analysis()
                  .measures()
                  .forEach(measure -> measures.add(measure.name(), row.real(measure.name()))));
    }
    return measures;
  }
}
