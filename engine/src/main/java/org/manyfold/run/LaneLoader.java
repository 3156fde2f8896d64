package org.manyfold.run;

import java.util.List;
import org.manyfold.kernel.Dynamics;
import org.manyfold.lanes.Group;
import org.manyfold.lower.Build;
import org.manyfold.lower.Constants;
import org.manyfold.random.StreamFamily;
import org.manyfold.study.Point;
import org.manyfold.study.Study;

/** Puts realizations of one point into lanes: the point's constants, and their own streams. */
final class LaneLoader {
  private final Constants pool;
  private final Dynamics dynamics;
  private final double[][] constants;
  private final List<StreamFamily> streams;

  LaneLoader(Study study, Build build, Dynamics dynamics, Point point) {
    this.dynamics = dynamics;
    pool = build.constants();
    constants = pool.evaluate(point.scope());
    streams = dynamics.sources().stream().map(source -> study.streams(point, source)).toList();
  }

  void load(Group group, int lane, long realization) {
    pool.fill(group, lane, constants);
    dynamics.seed(group, lane, streams, realization);
  }
}
