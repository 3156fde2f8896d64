package org.manyfold.bench;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.lang.management.MemoryType;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAccumulator;
import org.manyfold.batch.EquationWorker;
import org.manyfold.input.Numbers;
import org.manyfold.results.RealizationSpan;
import org.manyfold.simd.VectorWidth;
import org.manyfold.simulate.SimulationOptions;
import org.manyfold.study.Point;
import org.manyfold.study.Study;

/** What runs allocate, and what they hold. */
final class Memory {
  private static final String BRIEF =
      """
      seed: 1
      model: {noise: {xi: white}, equations: {dx/dt: a - x + xi}, initial: {x: 0}}
      time: {end: 1, step: 0.1}
      outcomes: {up: x > 0}
      measure: {last: final(x)}
      """;

  private Memory() {}

  static void smallHeap() throws IOException {
    for (String work :
        List.of(
            "sweep: {a: [0]}\nrealizations: 1e7",
            "sweep: {a: {from: 0, to: 1, count: 1e5}}\nrealizations: 10")) {
      Path study = Files.writeString(Shell.newFolder().resolve("study.yaml"), BRIEF + work);
      Shell.say(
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

  static void flatness() throws IOException {
    for (int runs : new int[] {1_000_000, 10_000_000}) {
      Shell.say(
          "most MB in use for " + Numbers.count(runs, "realization"),
          mostMegabytes(new WarmRun("vilar", runs, text -> BRIEF + "sweep: {a: [0]}\n")));
    }
    for (int end : new int[] {1000, 10_000}) {
      Shell.say(
          "most MB in use for runs to t = " + end,
          mostMegabytes(Scaling.field(32, "end: 100", "end: " + end)));
    }
  }

  /** After a full collection, once a second. */
  private static double mostMegabytes(WarmRun run) throws IOException {
    MemoryMXBean memory = ManagementFactory.getMemoryMXBean();
    LongAccumulator most = new LongAccumulator(Math::max, 0);
    ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    Future<?> sampling =
        timer.scheduleWithFixedDelay(
            () -> {
              memory.gc();
              most.accumulate(
                  ManagementFactory.getMemoryPoolMXBeans().stream()
                      .filter(pool -> pool.getType() == MemoryType.HEAP)
                      .mapToLong(pool -> pool.getCollectionUsage().getUsed())
                      .sum());
            },
            1,
            1,
            TimeUnit.SECONDS);
    try {
      run.run();
    } finally {
      sampling.cancel(false);
      timer.shutdown();
    }
    return most.get() / 1e6;
  }

  /**
   * Over the middle half of a block, once the JIT has settled. Starting and ending a run allocate.
   */
  static void allocation() throws IOException {
    com.sun.management.ThreadMXBean threads =
        ManagementFactory.getPlatformMXBean(com.sun.management.ThreadMXBean.class);
    for (String workload : Peers.workloadNames()) {
      Study study = WarmRun.study(workload, text -> text.replace("sample: 5000", "sample: 50"));
      EquationWorker worker =
          new EquationWorker(study, SimulationOptions.ofWidth(VectorWidth.preferred()));
      RealizationSpan block = new RealizationSpan(new Point(), 0, worker.cost(new Point()).block());
      long[] bytes = new long[100_000];
      int[] beats = {0};
      long least = Long.MAX_VALUE;
      for (long start = System.nanoTime();
          least > 0 && System.nanoTime() - start < 30e9;
          beats[0] = 0) {
        worker.run(
            List.of(block), work -> bytes[beats[0]++] = threads.getCurrentThreadAllocatedBytes());
        least = Math.min(least, bytes[3 * beats[0] / 4] - bytes[beats[0] / 4]);
      }
      Shell.say("bytes allocated while stepping " + workload, (double) least);
    }
  }
}
