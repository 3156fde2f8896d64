package org.manyfold.simulate;

import java.util.List;
import org.manyfold.lower.CodegenContext;
import org.manyfold.lower.ConstantPool;
import org.manyfold.random.StreamFamily;
import org.manyfold.simd.LaneGroup;
import org.manyfold.solver.Integrator;
import org.manyfold.study.Point;
import org.manyfold.study.Study;

/** Puts realizations of one point into lanes: the point's constants, and their own streams. */
final class LaneLoader {
  private final Point point;
  private final ConstantPool pool;
  private final Integrator integrator;
  private final double[][] constants;
  private final List<StreamFamily> streams;

  LaneLoader(Study study, CodegenContext context, Integrator integrator, Point point) {
    this.point = point;
    this.integrator = integrator;
    pool = context.constants();
    constants = pool.evaluate(point.scope());
    streams = integrator.sources().stream().map(source -> study.streams(point, source)).toList();
  }

  Point point() {
    return point;
  }

  void load(LaneGroup group, int lane, long realization) {
    pool.fill(group, lane, constants);
    integrator.seed(group, lane, streams, realization);
  }
}
