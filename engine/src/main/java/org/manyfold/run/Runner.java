package org.manyfold.run;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toCollection;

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
  private static final int SIMULATORS_KEPT = 32;

  /** Scalar work, for one shape of the model, after which compiling vectors is worth it. */
  private static final double PATIENCE_SECONDS = 0.3;

  /** Points that agree in their structural parameters share their code. */
  private record Code(Point shape, int width) {}

  private final Study study;
  private final Options options;
  private final boolean thrifty;
  private final Map<Code, Simulator> simulators = new LinkedHashMap<>();
  private final Map<Point, Cost> costs = new HashMap<>();
  private final Map<Point, Double> secondsByShape = new HashMap<>();
  private LaneUse laneUse = LaneUse.NONE;

  private Runner(Study study, Options options, boolean thrifty) {
    this.study = study;
    this.options = options;
    this.thrifty = thrifty;
  }

  /** Always uses the width of the options. */
  public Runner(Study study, Options options) {
    this(study, options, false);
  }

  /**
   * Runs scalar code where vectors would not pay: they take seconds to compile, and a lone
   * realization gains nothing from them. The bits are the same.
   */
  public static Runner thrifty(Study study, Options options) {
    return new Runner(study, options, true);
  }

  private Point shape(Point point) {
    return point.project(study.structural());
  }

  public Simulator simulator(Point point) {
    return simulator(point, options);
  }

  private Simulator simulator(Point point, Options chosen) {
    if (simulators.size() > SIMULATORS_KEPT) {
      simulators.remove(simulators.keySet().iterator().next());
    }
    return simulators.computeIfAbsent(
        new Code(shape(point), chosen.width()), unused -> Simulator.of(study, point, chosen));
  }

  @Override
  public Cost cost(Point point) {
    return costs.computeIfAbsent(
        shape(point), unused -> Sizes.cost(study, point, simulator(point)));
  }

  /** Spans of different points share lanes. */
  @Override
  public List<Tally> run(List<Span> spans, Pulse pulse) {
    List<Tally> tallies =
        spans.stream().map(span -> new Tally(span, study.analysis().measures().size())).toList();
    tallies.stream()
        .collect(
            groupingBy(
                tally -> shape(tally.point()), LinkedHashMap::new, toCollection(ArrayList::new)))
        .values()
        .forEach(alike -> runAlike(alike, pulse));
    return tallies;
  }

  private void runAlike(List<Tally> tallies, Pulse pulse) {
    Point point = tallies.get(0).point();
    long count = tallies.stream().mapToLong(Tally::size).sum();
    long start = System.nanoTime();
    Options chosen = thrifty && (count == 1 || isBrief(point, count)) ? options.scalar() : options;
    laneUse = laneUse.plus(simulator(point, chosen).run(tallies, pulse));
    secondsByShape.merge(shape(point), (System.nanoTime() - start) / 1e9, Double::sum);
  }

  private boolean isBrief(Point point, long count) {
    return secondsByShape.getOrDefault(shape(point), 0.0) + count * Sizes.scalarSeconds(cost(point))
        < PATIENCE_SECONDS;
  }

  @Override
  public LaneUse takeLaneUse() {
    LaneUse taken = laneUse;
    laneUse = LaneUse.NONE;
    return taken;
  }
}
