package org.manyfold.run;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.manyfold.kernel.Dynamics;
import org.manyfold.kernel.Pulse;
import org.manyfold.lanes.Group;
import org.manyfold.lanes.Kernel;
import org.manyfold.lower.Build;
import org.manyfold.observe.Casualty;
import org.manyfold.study.Point;
import org.manyfold.study.Study;

/** Runs realizations that diverged or failed once more, with code that finds out why. */
final class Autopsy {
  private final Study study;
  private final Build build;
  private final Dynamics dynamics;

  Autopsy(Study study, Point point, int width, boolean coarse) {
    this.study = study;
    build = new Build(study.equations(), study.structural(), point.scope(), width);
    dynamics = new Dynamics(build, coarse, true);
  }

  /** Puts the reasons into the tallies. */
  void explain(List<Casualty> casualties, Pulse pulse) {
    Kernel kernel = build.program().compile();
    Group group = new Group(build.layout(), build.constants().newShared());
    List<Casualty> sorted =
        casualties.stream().sorted(Comparator.comparingLong(Casualty::sample)).toList();
    for (int first = 0; first < sorted.size(); first += group.live()) {
      group.clear();
      group.setLive(Math.min(build.layout().lanes(), sorted.size() - first));
      List<Casualty> together = sorted.subList(first, first + group.live());
      seed(group, together);
      dynamics.start(kernel, group);
      long reached = 0;
      for (int lane = 0; lane < together.size(); lane++) {
        Casualty casualty = together.get(lane);
        if (casualty.sample() > reached) {
          dynamics.advance(kernel, group, reached, casualty.sample(), work -> pulse.beat(0));
          reached = casualty.sample();
        }
        dynamics
            .reason(group, lane)
            .ifPresent(reason -> casualty.tally().explain(casualty.realization(), reason));
      }
    }
  }

  private void seed(Group group, List<Casualty> casualties) {
    Map<Point, LaneLoader> loaders = new HashMap<>();
    for (int lane = 0; lane < casualties.size(); lane++) {
      Casualty casualty = casualties.get(lane);
      loaders
          .computeIfAbsent(
              casualty.tally().point(), point -> new LaneLoader(study, build, dynamics, point))
          .load(group, lane, casualty.realization());
    }
  }
}
