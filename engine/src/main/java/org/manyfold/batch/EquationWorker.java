package org.manyfold.batch;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toCollection;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.manyfold.results.RealizationSpan;
import org.manyfold.results.Tally;
import org.manyfold.simulate.LaneOccupancy;
import org.manyfold.simulate.SimulationOptions;
import org.manyfold.simulate.Simulator;
import org.manyfold.solver.ProgressListener;
import org.manyfold.study.Point;
import org.manyfold.study.Study;

/** Runs spans of a study's equations, whatever their points. Not thread-safe. */
public final class EquationWorker implements Worker {
  private static final int SIMULATORS_KEPT = 32;

  /** Scalar work, for one shape of the model, after which compiling vectors is worth it. */
  private static final double PATIENCE_SECONDS = 0.3;

  /** Points that agree in their structural parameters share their code. */
  private record Code(Point shape, int width) {}

  private final Study study;
  private final SimulationOptions options;
  private final boolean scalarWhenBrief;
  private final Map<Code, Simulator> simulators = new LinkedHashMap<>();
  private final Map<Point, Cost> costs = new HashMap<>();
  private final Map<Point, Double> secondsByShape = new HashMap<>();
  private LaneOccupancy occupancy = LaneOccupancy.NONE;

  private EquationWorker(Study study, SimulationOptions options, boolean thrifty) {
    this.study = study;
    this.options = options;
    this.scalarWhenBrief = thrifty;
  }

  /** Always uses the width of the options. */
  public EquationWorker(Study study, SimulationOptions options) {
    this(study, options, false);
  }

  /**
   * Runs scalar code where vectors would not pay: they take seconds to compile, and a lone
   * realization gains nothing from them. The bits are the same.
   */
  public static EquationWorker scalarWhenBrief(Study study, SimulationOptions options) {
    return new EquationWorker(study, options, true);
  }

  private Point shape(Point point) {
    return point.project(study.structural());
  }

  public Simulator simulator(Point point) {
    return simulator(point, options);
  }

  private Simulator simulator(Point point, SimulationOptions chosen) {
    if (simulators.size() > SIMULATORS_KEPT) {
      simulators.remove(simulators.keySet().iterator().next());
    }
    return simulators.computeIfAbsent(
        new Code(shape(point), chosen.width()), unused -> Simulator.of(study, point, chosen));
  }

  @Override
  public Cost cost(Point point) {
    return costs.computeIfAbsent(
        shape(point), unused -> CostModel.cost(study, point, simulator(point)));
  }

  /** Spans of different points share lanes. */
  @Override
  public List<Tally> run(List<RealizationSpan> spans, ProgressListener progress) {
    List<Tally> tallies =
        spans.stream().map(span -> new Tally(span, study.analysis().measures().size())).toList();
    tallies.stream()
        .collect(
            groupingBy(
                tally -> shape(tally.point()), LinkedHashMap::new, toCollection(ArrayList::new)))
        .values()
        .forEach(alike -> runAlike(alike, progress));
    return tallies;
  }

  private void runAlike(List<Tally> tallies, ProgressListener progress) {
    Point point = tallies.get(0).point();
    long count = tallies.stream().mapToLong(Tally::size).sum();
    long start = System.nanoTime();
    SimulationOptions chosen =
        scalarWhenBrief && (count == 1 || isBrief(point, count)) ? options.scalar() : options;
    occupancy = occupancy.plus(simulator(point, chosen).run(tallies, progress));
    secondsByShape.merge(shape(point), (System.nanoTime() - start) / 1e9, Double::sum);
  }

  private boolean isBrief(Point point, long count) {
    return secondsByShape.getOrDefault(shape(point), 0.0)
            + count * CostModel.scalarSeconds(cost(point))
        < PATIENCE_SECONDS;
  }

  @Override
  public LaneOccupancy takeOccupancy() {
    LaneOccupancy taken = occupancy;
    occupancy = LaneOccupancy.NONE;
    return taken;
  }
}
