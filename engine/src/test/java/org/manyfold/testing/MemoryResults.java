package org.manyfold.testing;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.manyfold.results.EncodedTally;
import org.manyfold.results.RealizationSpan;
import org.manyfold.results.Results;
import org.manyfold.results.Tally;
import org.manyfold.study.Point;

/** Results that never leave the heap. */
public final class MemoryResults implements Results {
  private final Map<Point, List<Tally>> byPoint = new HashMap<>();

  /** Spans of a point have to come in order. */
  public void add(Tally tally) {
    byPoint
        .computeIfAbsent(tally.point(), unused -> new ArrayList<>())
        .add(EncodedTally.of(tally).tally(Tally.Detail.TRACES));
  }

  @Override
  public Set<Point> points() {
    return byPoint.keySet();
  }

  @Override
  public List<RealizationSpan> missing(RealizationSpan wanted) {
    List<Tally> tallies = byPoint.getOrDefault(wanted.point(), List.of());
    long from =
        Math.max(
            wanted.from(), tallies.isEmpty() ? 0 : tallies.get(tallies.size() - 1).span().to());
    return from < wanted.to()
        ? List.of(new RealizationSpan(wanted.point(), from, wanted.to()))
        : List.of();
  }

  @Override
  public Iterable<Tally> tallies(RealizationSpan span, Tally.Detail detail) {
    return byPoint.getOrDefault(span.point(), List.of()).stream()
        .filter(tally -> tally.span().from() < span.to() && span.from() < tally.span().to())
        .toList();
  }
}
