package org.manyfold.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.manyfold.input.Numbers;
import org.manyfold.simd.VectorWidth;
import org.manyfold.text.TextTable;

/**
 * Times Manyfold and its peers in turn on the same work, and checks that their statistics agree.
 */
public final class Peers {
  private static final int ROUNDS = 5;
  private static final double CVODE_TOLERANCE = 1e-8;

  /** With {@code units} of its kind in one realization. Manyfold is the first of its tools. */
  private record Workload(String name, double units, String unit, List<Tool> tools) {}

  private Peers() {}

  private static List<Workload> workloads() {
    int vector = VectorWidth.preferred();
    // Enough to keep Manyfold busy for a few seconds.
    int scale = vector * vector;
    return List.of(
        new Workload(
            "vilar",
            480_000,
            "step",
            List.of(
                Tool.manyfold("vilar", 48 * scale),
                Tool.gcc("vilar", 256, 64),
                Tool.gcc("vilar", 128, 1),
                new Tool("plain-Java", 128, 0, () -> true, runs -> () -> JavaPeers.vilar(runs)),
                Tool.xmds(64),
                Tool.xppaut(16),
                Tool.python("numba", "vilar", 128, 2),
                Tool.python("numpy", "vilar", 1024, 0))),
        new Workload(
            "sieber",
            601 * 1e4,
            "cell-step",
            List.of(
                Tool.manyfold("sieber", 16 * scale),
                Tool.gcc("sieber", 96, vector),
                Tool.gcc("sieber", 48, 1))),
        new Workload(
            "goryachev",
            256 * 1e4,
            "cell-step",
            List.of(
                Tool.manyfold("goryachev", 8 * scale),
                Tool.gcc("goryachev", 64, 32),
                Tool.gcc("goryachev", 32, 1))),
        new Workload(
            "lattice",
            4e4 * 250,
            "cell-step",
            List.of(
                Tool.manyfold("lattice", 2 * scale),
                Tool.gcc("lattice", 12, 200),
                Tool.gcc("lattice", 8, 1),
                Tool.python("numpy", "lattice", 6, 1))),
        new Workload(
            "tebaldi",
            5000,
            "unit of time",
            List.of(
                Tool.manyfold("tebaldi", 64 * scale),
                Tool.gcc("tebaldi", 512, 2 * vector),
                Tool.gcc("tebaldi", 256, 1),
                new Tool(
                    "Hipparchus",
                    128,
                    0,
                    () -> true,
                    runs -> () -> JavaPeers.tebaldi(runs, 1e-10)))),
        new Workload(
            "neuron",
            1e5,
            "step",
            List.of(Tool.manyfold("neuron", 512 * scale), Tool.gcc("neuron", 4000, 1))),
        new Workload(
            "neuron-fine",
            1e5,
            "step",
            List.of(Tool.manyfold("neuron-fine", 512 * scale), Tool.gcc("neuron-fine", 4000, 1))),
        new Workload(
            "robertson",
            1,
            "solution",
            List.of(Tool.manyfold("robertson", 1024 * scale), Tool.cvode(2048, CVODE_TOLERANCE))),
        new Workload(
            "delay",
            1e5,
            "step",
            List.of(Tool.manyfold("delay", 512 * scale), Tool.gcc("delay", 4000, 1))),
        new Workload(
            "cube",
            64 * 64 * 64 * 200,
            "cell-step",
            List.of(Tool.manyfold("cube", scale), Tool.gcc("cube", 8, 1))),
        new Workload(
            "epidemic",
            150,
            "step",
            List.of(Tool.manyfold("epidemic", 65_536 * scale), Tool.gcc("epidemic", 300_000, 1))),
        new Workload(
            "functions",
            2e5,
            "step",
            List.of(
                Tool.manyfold("functions", 32 * scale),
                Tool.gcc("functions", 192, 64),
                Tool.gcc("functions", 64, 1),
                Tool.python("numba", "functions", 96, 2))));
  }

  static List<String> workloadNames() {
    return workloads().stream().map(Workload::name).toList();
  }

  public static void main(String[] arguments) throws IOException {
    System.out.println(
        "JDK "
            + Runtime.version()
            + ", "
            + VectorWidth.preferred()
            + " lanes in a vector. Medians and ranges of "
            + ROUNDS
            + " rounds.");
    Set<String> chosen = Set.of(arguments);
    boolean anyWorkload =
        workloads().stream().noneMatch(workload -> chosen.contains(workload.name()));
    boolean anyTool =
        workloads().stream()
            .flatMap(workload -> workload.tools().stream())
            .noneMatch(tool -> chosen.contains(tool.name()));
    boolean agreed = true;
    for (Workload workload : workloads()) {
      if (anyWorkload || chosen.contains(workload.name())) {
        agreed &=
            compare(
                workload,
                workload.tools().stream()
                    .filter(
                        tool ->
                            anyTool
                                || tool.equals(workload.tools().get(0))
                                || chosen.contains(tool.name()))
                    .toList());
      }
    }
    System.exit(agreed ? 0 : 1);
  }

  private static boolean compare(Workload workload, List<Tool> tools) throws IOException {
    List<Timing> timings = new ArrayList<>();
    for (Tool tool : tools) {
      if (tool.installed().getAsBoolean()) {
        timings.add(new Timing(tool));
      } else {
        System.out.println("SKIPPED: " + tool.name() + " is not installed.");
      }
    }
    Timing own = timings.get(0);
    own.measure(0);
    for (int round = 0; round < ROUNDS; round++) {
      for (Timing timing : timings) {
        timing.measure(round);
      }
    }
    List<List<String>> rows =
        timings.stream()
            .map(
                timing ->
                    List.of(
                        timing.tool.name(),
                        Numbers.rounded(
                            1e9 * Shell.median(timing.secondsPerRun) / workload.units(), 3),
                        Shell.spread(
                            IntStream.range(0, ROUNDS)
                                .mapToDouble(
                                    round -> timing.secondsPerRun[round] / own.secondsPerRun[round])
                                .toArray()),
                        timing.agreesWith(own) ? "agree" : "DISAGREE"))
            .toList();
    System.out.print(
        "\n"
            + TextTable.of(
                List.of(
                    workload.name(),
                    "ns per " + workload.unit(),
                    "its time over Manyfold's",
                    "statistics"),
                rows));
    if (workload.name().equals("tebaldi")) {
      compareAccuracy(
          "tebaldi",
          "N2",
          "Hipparchus",
          JavaPeers.tebaldi(16, 1e-14),
          JavaPeers.tebaldi(16, 1e-10));
    }
    if (workload.name().equals("robertson") && timings.size() > 1) {
      compareAccuracy(
          "robertson",
          "a",
          "CVODE",
          Tool.cvode(16, 1e-14).setup().prepare(16).run(),
          Tool.cvode(16, CVODE_TOLERANCE).setup().prepare(16).run());
    }
    return timings.stream().allMatch(timing -> timing.agreesWith(own));
  }

  private static void compareAccuracy(
      String workload, String measure, String peer, Measures tight, Measures usual)
      throws IOException {
    double[] exact = tight.values(measure);
    ToDoubleFunction<Measures> error =
        measures ->
            Shell.median(
                IntStream.range(0, exact.length)
                    .mapToDouble(i -> Math.abs(measures.values(measure)[i] - exact[i]))
                    .toArray());
    System.out.println(
        "Median error against "
            + peer
            + " at tolerance 1e-14: Manyfold "
            + Numbers.rounded(
                error.applyAsDouble(Tool.manyfold(workload, 16).setup().prepare(16).run()), 2)
            + ", "
            + peer
            + " "
            + Numbers.rounded(error.applyAsDouble(usual), 2));
  }

  /** The time that one more realization takes a tool. */
  private static final class Timing {
    private final Tool tool;
    private final Tool.Job whole;
    private final Tool.Job startup;
    private final double[] secondsPerRun = new double[ROUNDS];
    private Measures measures = new Measures();

    Timing(Tool tool) throws IOException {
      this.tool = tool;
      whole = tool.setup().prepare(tool.runs());
      startup = tool.fewest() == 0 ? Measures::new : tool.setup().prepare(tool.fewest());
    }

    void measure(int round) throws IOException {
      double seconds = Shell.seconds(() -> measures = whole.run());
      secondsPerRun[round] =
          (seconds - Shell.seconds(startup::run)) / (tool.runs() - tool.fewest());
    }

    boolean agreesWith(Timing other) {
      return measures.runs() == tool.runs() && measures.agreesWith(other.measures);
    }
  }
}
