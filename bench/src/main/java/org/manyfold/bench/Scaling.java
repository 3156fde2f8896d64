package org.manyfold.bench;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.manyfold.input.Numbers;
import org.manyfold.lanes.VectorWidth;
import org.manyfold.read.StudyReader;
import org.manyfold.results.Span;
import org.manyfold.run.Options;
import org.manyfold.run.Runner;
import org.manyfold.study.Point;
import org.manyfold.study.Study;
import org.manyfold.study.StudySource;

/** How time and memory follow the work. */
public final class Scaling {
  private static final String BRIEF =
      """
      seed: 1
      model: {noise: {xi: white}, equations: {dx/dt: a - x + xi}, initial: {x: 0}}
      time: {end: 1, step: 0.1}
      outcomes: {up: x > 0}
      measure: {last: final(x)}
      """;

  private Scaling() {}

  /** Takes the parts to run: tenfold, cores, heap, allocation, overhead. By default all. */
  public static void main(String[] arguments) throws IOException {
    Map<String, Shell.Work> parts = new LinkedHashMap<>();
    parts.put("allocation", Scaling::allocation);
    parts.put("tenfold", Scaling::tenfold);
    parts.put("cores", Scaling::cores);
    parts.put("heap", Scaling::heap);
    parts.put("overhead", Scaling::overhead);
    for (String part : arguments.length == 0 ? parts.keySet() : List.of(arguments)) {
      requireNonNull(parts.get(part), "the parts are " + parts.keySet()).run();
    }
  }

  private static void say(String what, double value) {
    System.out.println(what + ": " + Numbers.rounded(value, 3));
  }

  private static WarmRun field(int runs, String from, String to) {
    return new WarmRun(
        "goryachev", runs, text -> text.replace("end: 500", "end: 100").replace(from, to));
  }

  /** Without the fixed cost of a command, which would flatter the ratios. */
  private static double net(WarmRun run, String... flags) throws IOException {
    return Shell.seconds(() -> run.run(flags)) - Shell.seconds(field(2, "end: 100", "end: 1")::run);
  }

  private static void tenfold() throws IOException {
    WarmRun base = field(160, "", "");
    WarmRun wide = field(160, "L: 256", "L: 2560");
    base.run();
    field(16, "L: 256", "L: 2560").run();
    double unit = Shell.median(new double[] {net(base), net(base), net(base)});
    say("time for ten times the realizations", net(field(1600, "", "")) / unit);
    say("time for ten times the run length", net(field(160, "end: 100", "end: 1000")) / unit);
    say("time for ten times the cells", net(wide) / unit);
    say(
        "time for ten times the points",
        net(base, "--set", "a=1.6,1.61,1.62,1.63,1.64,1.65,1.66,1.67,1.68,1.69") / unit);
  }

  private static void cores() throws IOException {
    // Long enough that the JIT, which gets a free core beside a single task, no longer counts.
    WarmRun run = field(12_000, "", "");
    field(640, "", "").run("--master", "local[2]");
    say("speed of two cores over one", net(run) / net(run, "--master", "local[2]"));
  }

  private static void heap() throws IOException {
    for (String work :
        List.of(
            "sweep: {a: [0]}\nrealizations: 1e7",
            "sweep: {a: {from: 0, to: 1, count: 1e5}}\nrealizations: 10")) {
      Path study = Files.writeString(Shell.newFolder().resolve("study.yaml"), BRIEF + work);
      say(
          "seconds in a 2 GB heap for " + work.replace('\n', ' '),
          Shell.seconds(
              () ->
                  Shell.manyfold(
                      Map.of("MANYFOLD_JAVA_OPTS", "-Xmx2g", "MANYFOLD_CDS", "off"),
                      "run",
                      study.toString(),
                      "--out",
                      study + ".out")));
    }
  }

  /** Between the first and the last reports of progress, once the JIT has settled. */
  private static void allocation() throws IOException {
    com.sun.management.ThreadMXBean threads =
        ManagementFactory.getPlatformMXBean(com.sun.management.ThreadMXBean.class);
    for (String workload :
        List.of("vilar", "sieber", "goryachev", "lattice", "tebaldi", "functions")) {
      Study study =
          StudyReader.read(
              StudySource.of(
                  workload, Files.readString(Path.of("bench/workloads", workload + ".yaml"))));
      Runner runner = new Runner(study, Options.ofWidth(VectorWidth.preferred()));
      double least = Double.POSITIVE_INFINITY;
      for (int round = 0; round < 12 && least > 0; round++) {
        long[] bytes = new long[100_000];
        int[] beats = {0};
        runner.run(
            List.of(new Span(new Point(), 0, 16)),
            work ->
                bytes[Math.min(bytes.length - 1, beats[0]++)] =
                    threads.getCurrentThreadAllocatedBytes());
        least = Math.min(least, (double) (bytes[Math.max(0, beats[0] - 3)] - bytes[0]));
      }
      say("bytes allocated while stepping 16 runs of " + workload, least);
    }
  }

  /**
   * The share of a whole command, from the start of the JVM to the report, that its cores are not
   * in tasks.
   */
  private static void overhead() throws IOException {
    int cores = Runtime.getRuntime().availableProcessors();
    Shell.manyfold(
        Map.of(),
        "run",
        "win-probability",
        "--out",
        Shell.newFolder().toString(),
        "--realizations",
        "2");
    field(320, "", "").run();
    // A run of the workload is five times as long as these.
    long runs = Math.round(300 * cores * 640 / net(field(640, "", "")) / 5);
    String[] output = {""};
    double wall =
        Shell.seconds(
            () ->
                output[0] =
                    Shell.manyfold(
                        Map.of(),
                        "run",
                        "bench/workloads/goryachev.yaml",
                        "--out",
                        Shell.newFolder().toString(),
                        "--realizations",
                        Long.toString(runs)));
    double inTasks =
        Double.parseDouble(output[0].replaceAll("(?s).*\\(([\\d.]+) core-seconds.*", "$1"));
    say(
        "percent outside tasks in a run of " + Numbers.duration(wall),
        100 * (1 - inTasks / cores / wall));
  }
}
