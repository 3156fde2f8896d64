package org.manyfold.run;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.manyfold.kernel.Pulse;
import org.manyfold.results.Span;
import org.manyfold.results.Tally;
import org.manyfold.study.Point;
import org.manyfold.study.Study;

/** Runs spans of a study's equations, whatever their points. Not thread-safe. */
public final class Runner implements Worker {
  private static final int SIMULATORS_KEPT = 16;

  private final Study study;
  private final Options options;
  private final Map<Point, Simulator> simulators = new LinkedHashMap<>();
  private final Map<Point, Cost> costs = new HashMap<>();
  private LaneUse laneUse = LaneUse.NONE;

  public Runner(Study study, Options options) {
    this.study = study;
    this.options = options;
  }

  public Simulator simulator(Point point) {
    if (simulators.size() > SIMULATORS_KEPT) {
      simulators.remove(simulators.keySet().iterator().next());
    }
    return simulators.computeIfAbsent(
        point.project(study.structural()), unused -> Simulator.of(study, point, options));
  }

  @Override
  public Cost cost(Point point) {
    return costs.computeIfAbsent(
        point.project(study.structural()), unused -> Sizes.cost(study, point, simulator(point)));
  }

  /** Spans of different points share lanes. */
  @Override
  public List<Tally> run(List<Span> spans, Pulse pulse) {
    List<Tally> tallies =
        spans.stream().map(span -> new Tally(span, study.analysis().measures().size())).toList();
    Map<Point, List<Tally>> alike = new LinkedHashMap<>();
    tallies.forEach(
        tally ->
            alike
                .computeIfAbsent(
                    tally.point().project(study.structural()), unused -> new ArrayList<>())
                .add(tally));
    alike
        .values()
        .forEach(
            together ->
                laneUse = laneUse.plus(simulator(together.get(0).point()).run(together, pulse)));
    return tallies;
  }

  @Override
  public LaneUse takeLaneUse() {
    LaneUse taken = laneUse;
    laneUse = LaneUse.NONE;
    return taken;
  }
}
