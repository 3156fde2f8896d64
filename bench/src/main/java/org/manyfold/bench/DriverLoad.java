package org.manyfold.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.manyfold.input.Numbers;
import org.manyfold.spark.SparkSettings;

/** What the driver has to do and to hold, on a standalone cluster. */
public final class DriverLoad {
  /** A realization takes a few microseconds. */
  static final String MODEL =
      """
      seed: 1
      model: {parameters: {a: 0}, noise: {xi: white}, equations: {dx/dt: a - x + xi}, initial: {x: 0}}
      time: {end: 10, step: 0.01, sample: 0.01}
      outcomes: {up: x > 0}
      measure: {last: final(x)}
      derive: {ratio: mean(last)/sd(last)}
      """;

  private record Usage(double wall, double driver, double executors) {}

  private DriverLoad() {}

  /** Takes the parts to run; by default all. */
  public static void main(String[] arguments) throws IOException {
    try (StandaloneCluster cluster = new StandaloneCluster(List.of(), Map.of())) {
      Map<String, Shell.Work> parts = new LinkedHashMap<>();
      parts.put("sweep", () -> realizations(cluster, 100));
      parts.put("single", () -> realizations(cluster, 1));
      parts.put("point", () -> oneMorePoint(cluster));
      parts.put("tasks", () -> tasks(cluster));
      parts.put("paths", () -> paths(cluster));
      Shell.runParts(parts, arguments);
    }
  }

  private static Usage run(
      StandaloneCluster cluster, String what, String yaml, Path out, String... flags)
      throws IOException {
    double before = cluster.executorCpuSeconds();
    List<String> timed = List.of("bash", "-c", "TIMEFORMAT='times %R %U %S'; time \"$@\"", "timed");
    // A study that has moved gets its estimates anew, so each folder keeps to one file.
    Path study = Files.writeString(Path.of(out + ".yaml"), yaml);
    String output = cluster.finish(cluster.run(timed, study, out, flags));
    double[] times =
        Stream.of(output.replaceAll("(?s).*times ", "").strip().split(" ", -1))
            .mapToDouble(Double::parseDouble)
            .toArray();
    Usage usage = new Usage(times[0], times[1] + times[2], cluster.executorCpuSeconds() - before);
    System.out.printf(
        Locale.ROOT,
        "%s: %.1f s, with %.1f s of the driver's CPU and %.1f s of the executors'. %s%n",
        what,
        usage.wall(),
        usage.driver(),
        usage.executors(),
        output.lines().filter(line -> line.startsWith("Computed")).findFirst().orElse(""));
    return usage;
  }

  private static void realizations(StandaloneCluster cluster, int points) throws IOException {
    String sweep = points == 1 ? "" : "sweep: {a: {from: 0, to: 1, count: " + points + "}}\n";
    Path out = Shell.newFolder();
    Usage few =
        run(
            cluster,
            "2e7 realizations at " + Numbers.count(points, "point"),
            MODEL + sweep + "realizations: " + 20_000_000 / points,
            out.resolve("few"));
    String large = MODEL + sweep + "realizations: " + 100_000_000 / points;
    Usage many = run(cluster, "1e8 realizations", large, out.resolve("many"));
    Shell.say(
        "percent of the driver's CPU in the executors', for the added realizations",
        100 * (many.driver() - few.driver()) / (many.executors() - few.executors()));
    run(cluster, "the same again", large, out.resolve("many"));
    Shell.delete(out);
  }

  private static void oneMorePoint(StandaloneCluster cluster) throws IOException {
    IntFunction<String> study =
        points ->
            MODEL
                + "realizations: 50000\nsweep: {a: "
                + IntStream.range(0, points).mapToObj(n -> n / 100.0).toList()
                + "}";
    double[] wall = new double[3];
    double[] cpu = new double[wall.length];
    for (int round = 0; round < wall.length; round++) {
      Path out = Shell.newFolder();
      Usage first = run(cluster, "100 points", study.apply(100), out);
      Usage more = run(cluster, "one more", study.apply(101), out);
      wall[round] = more.wall() / first.wall();
      cpu[round] = (more.driver() + more.executors()) / (first.driver() + first.executors());
      Shell.delete(out);
    }
    System.out.println(
        "one more point over the first run: "
            + Shell.spread(wall)
            + " in time, "
            + Shell.spread(cpu)
            + " in CPU");
  }

  /** Frequent checkpoints make many tasks, and Spark's event log counts them. */
  private static void tasks(StandaloneCluster cluster) throws IOException {
    double[] cpu = new double[2];
    double[] tasks = new double[cpu.length];
    for (int size = 0; size < cpu.length; size++) {
      Path events = Shell.newFolder();
      String[] flags =
          Stream.concat(
                  Stream.of("--no-step-check"),
                  Stream.of(
                          SparkSettings.CHECKPOINT_SECONDS + "=0.01",
                          "spark.eventLog.enabled=true",
                          "spark.eventLog.compress=false",
                          "spark.eventLog.rolling.enabled=false",
                          "spark.eventLog.dir=" + events)
                      .map(setting -> "--conf=" + setting))
              .toArray(String[]::new);
      String time = "end: " + (size == 0 ? "4e6" : "1.2e7") + ", step: 0.01, sample: 1e6";
      cpu[size] =
          run(
                  cluster,
                  "short tasks",
                  MODEL.replace("end: 10, step: 0.01, sample: 0.01", time) + "realizations: 8",
                  Shell.newFolder(),
                  flags)
              .driver();
      try (Stream<Path> files = Files.list(events);
          Stream<String> lines =
              Files.lines(
                  files
                      .filter(file -> !file.toString().endsWith(".crc"))
                      .findFirst()
                      .orElseThrow())) {
        tasks[size] =
            (double) lines.filter(line -> line.contains("\"SparkListenerTaskEnd\"")).count();
      }
    }
    Shell.say(
        "ms of the driver's CPU for each of "
            + Numbers.count((long) (tasks[1] - tasks[0]), "added task"),
        1000 * (cpu[1] - cpu[0]) / (tasks[1] - tasks[0]));
  }

  private static void paths(StandaloneCluster cluster) throws IOException {
    Path out = Shell.newFolder();
    run(
        cluster,
        "10 GB of paths",
        MODEL
            + "sweep: {a: {from: 0, to: 1, count: 10}}\n"
            + "realizations: 125000\n"
            + "record: {x: {path: x, realizations: 125000}}",
        out);
    for (String part : List.of("journal", "paths")) {
      Shell.say(
          "GB in " + part,
          org.apache.commons.io.file.PathUtils.sizeOfDirectory(out.resolve(part)) / 1e9);
    }
    Shell.delete(out);
  }
}
