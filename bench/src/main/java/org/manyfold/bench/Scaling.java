package org.manyfold.bench;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.manyfold.input.Numbers;
import org.manyfold.simulate.SimulationOptions;

/** How time and memory follow the work. */
public final class Scaling {
  private Scaling() {}

  /** Takes the parts to run; by default all. */
  public static void main(String[] arguments) throws IOException {
    Map<String, Shell.Work> parts = new LinkedHashMap<>();
    parts.put("allocation", Memory::allocation);
    parts.put("flat", Memory::flatness);
    parts.put("heap", Memory::smallHeap);
    parts.put("tenfold", Scaling::tenfold);
    parts.put("cores", Scaling::cores);
    parts.put("overhead", Scaling::overhead);
    parts.put("kill", Kills::measure);
    Shell.runParts(parts, arguments);
  }

  /** A short form of Goryachev's field, with one more change. */
  static WarmRun field(int runs, String from, String to) {
    return new WarmRun(
        "goryachev", runs, text -> text.replace("end: 500", "end: 100").replace(from, to));
  }

  private static WarmRun field(int runs) {
    return field(runs, "", "");
  }

  /** Without the fixed cost of a command, which would flatter the ratios. */
  private static double net(WarmRun run, String... flags) throws IOException {
    return Shell.seconds(() -> run.run(flags)) - Shell.seconds(field(2, "end: 100", "end: 1")::run);
  }

  private static void tenfold() throws IOException {
    WarmRun small = field(320);
    tenfold("realizations", small, field(3200));
    tenfold("run length", small, field(320, "end: 100", "end: 1000"));
    tenfold(
        "points",
        small,
        field(320, "measure:", "sweep: {a: {from: 1.6, to: 1.69, count: 10}}\nmeasure:"));
    tenfold("cells in one dimension", small, field(320, "L: 256", "L: 2560"));
    tenfold(
        "cells in two dimensions",
        new WarmRun("lattice", 16, UnaryOperator.identity()),
        new WarmRun(
            "lattice",
            16,
            text ->
                text.replace("i: {length: 200", "i: {length: 625")
                    .replace("j: {length: 200", "j: {length: 640")));
  }

  /** The small run is timed on both sides of the large one, as a shared machine's speed drifts. */
  private static void tenfold(String what, WarmRun small, WarmRun large) throws IOException {
    small.run();
    new WarmRun(large.workload(), SimulationOptions.PLANNED_WIDTH, large.edit()).run();
    double[] ratios = new double[3];
    for (int round = 0; round < ratios.length; round++) {
      double before = net(small);
      ratios[round] = 2 * net(large) / (before + net(small));
    }
    System.out.println("time for ten times the " + what + ": " + Shell.spread(ratios));
  }

  /** In turns, as a shared machine's speed drifts. Both sides take about as long. */
  private static void cores() throws IOException {
    field(1280).run("--master", "local[2]");
    double[] ratios = new double[7];
    for (int round = 0; round < ratios.length; round++) {
      ratios[round] = 2 * net(field(3000)) / net(field(6000), "--master", "local[2]");
    }
    System.out.println("speed of two cores over one: " + Shell.spread(ratios));
  }

  /** The share of a whole command, from the start of the JVM to the report, outside its tasks. */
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
    field(320).run();
    // A run of the workload is five times as long as these.
    long runs = Math.round(300 * cores * 640 / net(field(640)) / 5);
    String[] output = {""};
    double wall =
        Shell.seconds(
            () ->
                output[0] =
                    Shell.manyfold(
                        Map.of(),
                        "run",
                        "bench/workloads/goryachev.yaml",
                        "--no-step-check",
                        "--out",
                        Shell.newFolder().toString(),
                        "--realizations",
                        Long.toString(runs)));
    double inTasks =
        Double.parseDouble(output[0].replaceAll("(?s).*\\(([\\d.]+) core-seconds.*", "$1"));
    Shell.say(
        "percent outside tasks in a run of " + Numbers.duration(wall),
        100 * (1 - inTasks / cores / wall));
  }
}
