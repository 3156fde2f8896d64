package org.manyfold.batch;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toCollection;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.manyfold.results.ByteCodec;
import org.manyfold.results.EncodedTally;
import org.manyfold.results.RealizationSpan;
import org.manyfold.results.Tally;
import org.manyfold.simulate.LaneOccupancy;
import org.manyfold.simulate.SimulationOptions;
import org.manyfold.simulate.Simulator;
import org.manyfold.simulate.Suspension;
import org.manyfold.solver.ProgressListener;
import org.manyfold.study.Point;
import org.manyfold.study.Study;

/** Runs spans of a study's equations, whatever their points. Not thread-safe. */
public final class EquationWorker implements Worker {
  private static final int SIMULATORS_KEPT = 32;

  /** Scalar work, for one shape of the model, after which compiling vectors is worth it. */
  private static final double PATIENCE_SECONDS = 0.3;

  /** Events bring several times as much code. */
  private static final double PATIENCE_WITH_EVENTS = 3;

  /** Points that agree in their structural parameters share their code. */
  private record Code(Point shape, int width, boolean alongCells) {}

  private record Resumed(Simulator simulator, ByteBuffer state) {}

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
   * realization fills them only if it has a field. The bits are the same.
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
        new Code(shape(point), chosen.width(), chosen.alongCells()),
        unused -> Simulator.of(study, point, chosen));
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
    return runFrom(0, tallies, null, progress);
  }

  @Override
  public List<Tally> resume(List<RealizationSpan> spans, byte[] state, ProgressListener progress) {
    ByteBuffer in = ByteBuffer.wrap(state);
    List<Tally> tallies = new ArrayList<>();
    for (RealizationSpan span : spans) {
      tallies.add(new EncodedTally(span, ByteCodec.readBytes(in)).tally(Tally.Detail.TRACES));
    }
    int shape = in.getInt();
    int width = in.getInt();
    SimulationOptions chosen =
        in.get() == 0 ? options.withWidth(width) : options.withWidth(width).oneAtATime();
    if (width > options.width()) {
      // Any machine runs narrower vectors, so this happens only once or twice.
      return run(spans, progress);
    }
    Simulator simulator = simulator(byShape(tallies).get(shape).get(0).point(), chosen);
    if (!simulator.fingerprint().equals(ByteCodec.readText(in))) {
      // Without pauses, as the same mismatch could else start the work over for ever.
      return run(spans, ProgressListener.of(progress::report, () -> false));
    }
    return runFrom(shape, tallies, new Resumed(simulator, in), progress);
  }

  private List<List<Tally>> byShape(List<Tally> tallies) {
    return List.copyOf(
        tallies.stream()
            .collect(
                groupingBy(
                    tally -> shape(tally.point()),
                    LinkedHashMap::new,
                    toCollection(ArrayList::new)))
            .values());
  }

  private List<Tally> runFrom(
      int first, List<Tally> tallies, @Nullable Resumed resumed, ProgressListener progress) {
    List<List<Tally>> shapes = byShape(tallies);
    for (int shape = first; shape < shapes.size(); shape++) {
      List<Tally> alike = shapes.get(shape);
      Resumed from = shape == first ? resumed : null;
      Simulator simulator = from != null ? from.simulator() : choose(alike);
      long start = System.nanoTime();
      try {
        occupancy =
            occupancy.plus(simulator.run(alike, progress, from == null ? null : from.state()));
      } catch (Suspension paused) {
        throw suspension(tallies, shape, simulator, paused);
      } finally {
        secondsByShape.merge(
            shape(alike.get(0).point()), (System.nanoTime() - start) / 1e9, Double::sum);
      }
    }
    return tallies;
  }

  private static Suspension suspension(
      List<Tally> tallies, int shape, Simulator simulator, Suspension inner) {
    return new Suspension(
        out -> {
          for (Tally tally : tallies) {
            ByteCodec.writeBytes(out, EncodedTally.of(tally).bytes());
          }
          out.writeInt(shape);
          out.writeInt(simulator.options().width());
          out.writeBoolean(simulator.options().alongCells());
          ByteCodec.writeText(out, simulator.fingerprint());
          out.write(inner.state());
        });
  }

  private Simulator choose(List<Tally> alike) {
    Point point = alike.get(0).point();
    long count = alike.stream().mapToLong(Tally::size).sum();
    if (!scalarWhenBrief) {
      return simulator(point);
    }
    if (isBrief(point, count)) {
      return simulator(point, options.withWidth(1));
    }
    if (2 * count <= options.width() && simulator(point).hasLongRows()) {
      return simulator(point, options.oneAtATime());
    }
    return simulator(point, count == 1 ? options.withWidth(1) : options);
  }

  private boolean isBrief(Point point, long count) {
    return secondsByShape.getOrDefault(shape(point), 0.0)
            + count * CostModel.scalarSeconds(cost(point))
        < (study.equations().screensSteps() ? PATIENCE_WITH_EVENTS : PATIENCE_SECONDS);
  }

  @Override
  public LaneOccupancy takeOccupancy() {
    LaneOccupancy taken = occupancy;
    occupancy = LaneOccupancy.NONE;
    return taken;
  }
}
