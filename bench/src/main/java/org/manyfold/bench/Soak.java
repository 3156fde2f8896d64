package org.manyfold.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.manyfold.folder.FolderSnapshot;
import org.manyfold.fs.Storage;
import org.manyfold.input.Numbers;
import org.manyfold.spark.SparkSettings;
import org.manyfold.study.Table;

/**
 * Harms runs on a standalone cluster, and compares their tables with those of a quiet local run.
 */
public final class Soak {
  private static final int KILLS = 200;
  private static final String STUDY =
      DriverLoad.MODEL.replace(
              "end: 10, step: 0.01, sample: 0.01", "end: 1, step: 0.1, sample: 0.1")
          + """
          sweep: {a: [0, 0.5, 1, 1.5]}
          realizations: 50000
          record: {mean_x: {series: x}, path_x: {path: x, realizations: 10000}}
          """;

  /** Many files for each table, and a checkpoint in most tasks. */
  private static final String[] FLAGS = {
    "--conf",
    SparkSettings.ROWS_PER_FILE + "=20000",
    "--conf",
    SparkSettings.CHECKPOINT_SECONDS + "=0.1"
  };

  /** Most JVMs here do little but start. */
  private static final Map<String, String> QUICK =
      Map.of("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1 -XX:+UseParallelGC");

  /** What a kill waits for: a new file of some kind. */
  private enum Moment {
    ANY("journal", ".*"),
    WRITING("journal", "\\.manyfold-.*-(runs|rerun|checkpoint)-.*"),
    COMMIT("journal/log", ".*(delta|snapshot).*"),
    BUILDING("journal", ".*staged-.*"),
    MOVING("runs", "part-.*");

    final String folder;
    final String names;

    Moment(String folder, String names) {
      this.folder = folder;
      this.names = names;
    }

    Set<String> files(Path out) {
      return Stream.ofNullable(out.resolve(folder).toFile().list())
          .flatMap(Stream::of)
          .filter(name -> name.matches(names))
          .collect(java.util.stream.Collectors.toSet());
    }
  }

  private final Path study = Shell.study(STUDY);
  private final Map<Table, Long> expected;
  private final Random random = new Random(1);
  private final Map<String, Integer> kills = new TreeMap<>();

  private Soak() throws IOException {
    Path out = Shell.newFolder();
    Shell.manyfold(Map.of(), "run", study.toString(), "--out", out.toString());
    expected = checksums(out);
    Shell.delete(out);
  }

  /** Takes the parts to run; by default all. */
  public static void main(String[] arguments) throws IOException {
    Soak soak = new Soak();
    Map<String, Shell.Work> parts = new LinkedHashMap<>();
    parts.put("apart", () -> soak.inNamespace("no shared disk", "mount -t tmpfs none $1"));
    // Executors see the folder, and what they write goes to a disk of their own that is full.
    parts.put(
        "full",
        () ->
            soak.inNamespace(
                "a full disk on the executors",
                "mount -t tmpfs -o size=64k none $2 && mkdir $2/upper $2/work && mount -t overlay"
                    + " -o lowerdir=$1,upperdir=$2/upper,workdir=$2/work none $1"));
    parts.put("kills", soak::kill);
    Shell.runParts(parts, arguments);
  }

  /** Of every bit of every row, in order. */
  private static Map<Table, Long> checksums(Path out) throws IOException {
    Map<Table, Long> checksums = new EnumMap<>(Table.class);
    try (Storage storage = Storage.at(out.toString(), Map.of());
        FolderSnapshot tables = FolderSnapshot.of(storage)) {
      if (tables.isPartial() || !tables.status().damaged().isEmpty()) {
        throw new IOException(out + " is partial or damaged");
      }
      for (Table table : tables.tables()) {
        CRC32C checksum = new CRC32C();
        tables.forEach(table, row -> checksum.update(row.cells().toString().getBytes(UTF_8)));
        checksums.put(table, checksum.getValue());
        if (tables.locate(table).size() != storage.list(table.label()).size()) {
          throw new IOException(out + " has a stray file in " + table.label());
        }
      }
    }
    return checksums;
  }

  private void compare(Path out) throws IOException {
    if (!checksums(out).equals(expected)) {
      throw new IOException(out + " has other bits");
    }
    Set<String> left = Moment.ANY.files(out);
    left.removeIf(name -> name.matches("(runs|rerun)-.*|log|answers.bin|manifest.json"));
    if (!left.isEmpty()) {
      throw new IOException(out + " has leftovers: " + left);
    }
    Shell.delete(out);
  }

  /**
   * The workers run a {@code mount} command first, on the folder of the results and a spare one.
   */
  private void inNamespace(String what, String mount) throws IOException {
    Path results = Shell.newFolder();
    List<String> prefix =
        List.of(
            "unshare",
            "--map-root-user",
            "--mount",
            "bash",
            "-c",
            mount + " && exec \"${@:3}\"",
            "worker",
            results.toString(),
            Shell.newFolder().toString());
    try (StandaloneCluster cluster = new StandaloneCluster(prefix, QUICK)) {
      String output = cluster.finish(cluster.run(List.of(), study, results.resolve("out"), FLAGS));
      compare(results.resolve("out"));
      System.out.println(
          "equal bits with "
              + what
              + ". "
              + output.lines().filter(line -> line.contains("executors cannot")).toList());
    }
  }

  private int killed() {
    return kills.values().stream().mapToInt(Integer::intValue).sum();
  }

  private void kill() throws IOException {
    try (StandaloneCluster cluster = new StandaloneCluster(List.of(), QUICK)) {
      for (int folders = 1; killed() < KILLS; folders++) {
        Path out = Shell.newFolder();
        Process run;
        do {
          run = cluster.run(List.of(), study, out, FLAGS);
        } while (harass(cluster, run, out));
        cluster.finish(run);
        compare(out);
        System.out.println(
            "equal bits in " + Numbers.count(folders, "folder") + " after " + killed() + " kills");
      }
    }
    kills.forEach((kind, count) -> System.out.println(kind + ": " + count));
  }

  /** Kills at random until the run ends, and returns whether that was by a kill. */
  private boolean harass(StandaloneCluster cluster, Process run, Path out) throws IOException {
    while (killed() < KILLS) {
      Moment moment = Moment.values()[random.nextInt(Moment.values().length)];
      Set<String> before = moment.files(out);
      while (run.isAlive() && before.containsAll(moment.files(out))) {
        Shell.pause(1);
      }
      Shell.pause(random.nextInt(moment == Moment.ANY ? 6000 : 10));
      if (!run.isAlive()) {
        break;
      }
      List<ProcessHandle> executors = cluster.executors();
      boolean driver = executors.isEmpty() || random.nextBoolean();
      ProcessHandle victim =
          driver ? run.toHandle() : executors.get(random.nextInt(executors.size()));
      if (victim.destroyForcibly()) {
        kills.merge(
            (driver ? "driver, " : "executor, ") + moment.name().toLowerCase(Locale.ROOT),
            1,
            Integer::sum);
        if (driver) {
          run.onExit().join();
          return true;
        }
      }
    }
    return false;
  }
}
