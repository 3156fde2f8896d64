package org.manyfold.simulate;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.manyfold.lower.CodegenContext;
import org.manyfold.observe.AbortedRun;
import org.manyfold.simd.Kernel;
import org.manyfold.simd.LaneGroup;
import org.manyfold.solver.Integrator;
import org.manyfold.solver.ProgressListener;
import org.manyfold.study.Point;
import org.manyfold.study.Study;

/** Runs realizations that diverged or failed once more, with code that finds out why. */
final class DivergenceReplay {
  private final Study study;
  private final CodegenContext context;
  private final Integrator integrator;

  DivergenceReplay(Study study, Point point, int width, boolean coarse) {
    this.study = study;
    context = new CodegenContext(study.equations(), study.structural(), point.scope(), width);
    integrator = new Integrator(context, coarse, true);
  }

  /** Puts the reasons into the tallies. */
  void explain(List<AbortedRun> abortedRuns, ProgressListener progress) {
    Kernel kernel = context.program().compile();
    LaneGroup group = new LaneGroup(context.layout(), context.constants().newShared());
    List<AbortedRun> sorted =
        abortedRuns.stream().sorted(Comparator.comparingLong(AbortedRun::sample)).toList();
    for (int first = 0; first < sorted.size(); first += group.live()) {
      group.clear();
      group.setLive(Math.min(context.layout().lanes(), sorted.size() - first));
      List<AbortedRun> together = sorted.subList(first, first + group.live());
      seed(group, together);
      integrator.start(kernel, group);
      long reached = 0;
      for (int lane = 0; lane < together.size(); lane++) {
        AbortedRun aborted = together.get(lane);
        if (aborted.sample() > reached) {
          integrator.advance(kernel, group, reached, aborted.sample(), work -> progress.report(0));
          reached = aborted.sample();
        }
        integrator
            .reason(group, lane)
            .ifPresent(reason -> aborted.tally().explain(aborted.realization(), reason));
      }
    }
  }

  private void seed(LaneGroup group, List<AbortedRun> abortedRuns) {
    Map<Point, LaneLoader> loaders = new HashMap<>();
    for (int lane = 0; lane < abortedRuns.size(); lane++) {
      AbortedRun aborted = abortedRuns.get(lane);
      loaders
          .computeIfAbsent(
              aborted.tally().point(), point -> new LaneLoader(study, context, integrator, point))
          .load(group, lane, aborted.realization());
    }
  }
}
