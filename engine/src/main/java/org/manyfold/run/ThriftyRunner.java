package org.manyfold.run;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.manyfold.kernel.Pulse;
import org.manyfold.results.Span;
import org.manyfold.results.Tally;
import org.manyfold.study.Point;
import org.manyfold.study.Study;

/**
 * Runs scalar code where vectors would not pay: they take seconds to compile, and a lone
 * realization gains nothing from them. The bits are the same. Not thread-safe.
 */
public final class ThriftyRunner implements Worker {
  /** Scalar work, for one shape of the model, after which compiling vectors is worth it. */
  private static final double PATIENCE_SECONDS = 0.3;

  private final Study study;
  private final Runner wide;
  private final Runner scalar;
  private final Map<Point, Double> scalarSeconds = new HashMap<>();

  public ThriftyRunner(Study study, Options options) {
    this.study = study;
    wide = new Runner(study, options);
    scalar = new Runner(study, options.scalar());
  }

  @Override
  public Cost cost(Point point) {
    return wide.cost(point);
  }

  @Override
  public List<Tally> run(List<Span> spans, Pulse pulse) {
    Map<Span, Tally> tallies = new HashMap<>();
    spans.stream()
        .collect(groupingBy(span -> span.point().project(study.structural())))
        .forEach(
            (shape, alike) ->
                runAlike(shape, alike, pulse).forEach(tally -> tallies.put(tally.span(), tally)));
    return spans.stream().map(span -> requireNonNull(tallies.get(span))).toList();
  }

  private List<Tally> runAlike(Point shape, List<Span> spans, Pulse pulse) {
    long count = spans.stream().mapToLong(Span::size).sum();
    Cost cost = cost(spans.get(0).point());
    boolean brief =
        scalarSeconds.getOrDefault(shape, 0.0) + count * cost.seconds() * cost.vector()
            < PATIENCE_SECONDS;
    long start = System.nanoTime();
    List<Tally> tallies = (count == 1 || brief ? scalar : wide).run(spans, pulse);
    scalarSeconds.merge(shape, (System.nanoTime() - start) / 1e9, Double::sum);
    return tallies;
  }

  @Override
  public LaneUse takeLaneUse() {
    return wide.takeLaneUse().plus(scalar.takeLaneUse());
  }
}
