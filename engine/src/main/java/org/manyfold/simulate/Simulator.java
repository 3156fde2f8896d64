package org.manyfold.simulate;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.manyfold.input.DeepStack;
import org.manyfold.lower.CodegenContext;
import org.manyfold.model.TimeGrid;
import org.manyfold.observe.AbortedRun;
import org.manyfold.observe.LiveRun;
import org.manyfold.observe.Observers;
import org.manyfold.results.Tally;
import org.manyfold.simd.Kernel;
import org.manyfold.simd.LaneGroup;
import org.manyfold.solver.Integrator;
import org.manyfold.solver.ProgressListener;
import org.manyfold.solver.SolverFailure;
import org.manyfold.study.Point;
import org.manyfold.study.Study;

/** Runs realizations at points that agree in their structural parameters. Not thread-safe. */
public final class Simulator {
  /** What a block may take beyond its first group. */
  private static final double BLOCK_BYTES = 96e6;

  /** A larger group is given up for one realization at a time. */
  private static final double GROUP_BYTES = 512e6;

  /** Lanes in a block whose runs may stop early; the more there are, the better they repack. */
  private static final int REPACKED_LANES = 512;

  /** None of a block is saved before all of it ends, so it shrinks if it could take longer. */
  private static final double REPACKED_SECONDS = 60;

  /** It shrinks no further, or its last vector would idle for too large a share. */
  private static final int FEWEST_REPACKED_VECTORS = 24;

  /** Less work than this, in seconds, is done before vectors would be compiled. */
  private static final double SCALAR_REPLAY = 0.1;

  /** Rough, for a core with AVX2. Batches go by their measured pace once there is one. */
  private static final double SECONDS_PER_INSTRUCTION = 0.2e-9;

  /** Wider vectors are not counted on, so that an estimate errs on the slow side. */
  public static final int LANES_COUNTED = 4;

  /** What a realization costs outside the generated code, in instructions of that code. */
  private static final double WORK_PER_REALIZATION = 5000;

  private final Study study;
  private final CodegenContext context;
  private final Integrator integrator;
  private final Observers observers;
  private final double recordBytes;
  private final double work;
  private final boolean coarse;
  private final Map<Integer, DivergenceReplay> replays = new HashMap<>();
  private double usefulSteps;
  private double laneSteps;

  private Simulator(Study study, Point point, SimulationOptions options, int width) {
    this.study = study;
    context = new CodegenContext(study.equations(), study.structural(), point.scope(), width);
    coarse = options.coarse();
    integrator = new Integrator(context, coarse, false);
    observers = new Observers(context, integrator.sampled(), study.analysis(), options.probe());
    work = integrator.work() + observers.work();
    // A record of the first few realizations takes its room in few lanes.
    recordBytes =
        study.analysis().records().stream()
            .mapToDouble(
                record ->
                    Double.BYTES
                        * RecordSizes.held(study, record, point)
                        * (study.sweep().size() > 1
                            ? 1
                            : Math.min(
                                1, (double) record.realizations(point.scope()) / lanesPerGroup())))
            .sum();
  }

  public static Simulator of(Study study, Point point, SimulationOptions options) {
    return DeepStack.call(
        () -> {
          Simulator wide = new Simulator(study, point, options, options.width());
          return wide.context.layout().bytesPerGroup() > GROUP_BYTES
              ? new Simulator(study, point, options, 1)
              : wide;
        });
  }

  /** Instructions per realization that runs to the end. */
  public double work() {
    return work;
  }

  /** Of one core, for a realization that runs to the end. */
  public double seconds() {
    return (work + WORK_PER_REALIZATION)
        * SECONDS_PER_INSTRUCTION
        / Math.min(LANES_COUNTED, width());
  }

  public int width() {
    return context.layout().width();
  }

  public int lanesPerGroup() {
    return context.layout().lanes();
  }

  /** The most realizations that are in flight at once. */
  public int blockSize() {
    int lanes = lanesPerGroup();
    double repacked =
        Math.min(
            REPACKED_LANES,
            Math.max(FEWEST_REPACKED_VECTORS * width(), REPACKED_SECONDS / seconds()));
    int groups =
        study.analysis().stopsEarly()
            ? (int)
                Math.max(
                    1, Math.min(repacked / lanes, BLOCK_BYTES / context.layout().bytesPerGroup()))
            : 1;
    return (int) Math.max(1, Math.min((double) groups * lanes, BLOCK_BYTES / recordBytes));
  }

  /** The memory of a full block. */
  public double bytes() {
    return Math.ceil((double) blockSize() / lanesPerGroup()) * context.layout().bytesPerGroup()
        + blockSize() * recordBytes;
  }

  public String source() {
    return context.program().source();
  }

  /** In place of {@link #source} or a run. */
  public String listing() {
    return context.program().listing();
  }

  /** Runs all realizations of the tallies' spans, and fills the tallies. */
  public LaneOccupancy run(List<Tally> tallies, ProgressListener progress) {
    usefulSteps = 0;
    laneSteps = 0;
    Kernel kernel = context.program().compile();
    double[] shared = context.constants().newShared();
    long left = tallies.stream().mapToLong(Tally::size).sum();
    Block block = new Block(context.layout(), shared, (int) Math.min(left, blockSize()));
    for (Tally tally : tallies) {
      LaneLoader loader = new LaneLoader(study, context, integrator, tally.point());
      for (long realization = tally.span().from(); realization < tally.span().to(); realization++) {
        LaneGroup group = block.add(observers.newRun(tally, realization));
        loader.load(group, group.live() - 1, realization);
        if (--left == 0 || block.isFull()) {
          runToEnd(kernel, block, progress);
          if (left > 0) {
            block.clear();
          }
        }
      }
    }
    explain(observers.takeAbortedRuns(), progress);
    return new LaneOccupancy(usefulSteps, laneSteps);
  }

  private void explain(List<AbortedRun> abortedRuns, ProgressListener progress) {
    if (abortedRuns.isEmpty()) {
      return;
    }
    double runs =
        abortedRuns.stream().mapToDouble(AbortedRun::sample).sum() / context.timeGrid().samples();
    int width = abortedRuns.size() == 1 || runs * seconds() < SCALAR_REPLAY ? 1 : width();
    replays
        .computeIfAbsent(
            width,
            unused ->
                DeepStack.call(
                    () ->
                        new DivergenceReplay(
                            study, abortedRuns.get(0).tally().point(), width, coarse)))
        .explain(abortedRuns, progress);
  }

  private void runToEnd(Kernel kernel, Block block, ProgressListener progress) {
    TimeGrid timeGrid = context.timeGrid();
    for (int g = 0; g < block.groups(); g++) {
      integrator.start(kernel, block.group(g));
    }
    long reached = 0;
    for (long sample = 0; block.live() > 0; sample = observers.next(sample + 1)) {
      boolean ended = false;
      for (int g = 0; g < block.groups(); g++) {
        ended |= advance(kernel, block, g, reached, sample, progress);
      }
      reached = sample;
      if (ended) {
        int before = block.live();
        block.repack();
        progress.report((before - block.live()) * (1 - (double) sample / timeGrid.samples()));
      }
    }
  }

  /** Moves one group to a sample and takes it. Returns whether any of its realizations ended. */
  private boolean advance(
      Kernel kernel, Block block, int g, long from, long to, ProgressListener progress) {
    LaneGroup group = block.group(g);
    LiveRun[] runs = block.runs(g);
    boolean failed = false;
    if (to > from) {
      double steps = (double) (to - from) * context.timeGrid().stepsPerSample();
      usefulSteps += steps * group.live();
      laneSteps += steps * group.vectors() * width();
      integrator.advance(kernel, group, from, to, progress);
      for (int lane = study.canFail() ? group.live() - 1 : -1; lane >= 0; lane--) {
        SolverFailure failure = integrator.failure(group, lane);
        if (failure != null) {
          observers.fail(group, runs, lane, from, to, failure);
          block.close(g, lane);
          failed = true;
        }
      }
    }
    return observers.take(kernel, group, runs, to) || failed;
  }
}
