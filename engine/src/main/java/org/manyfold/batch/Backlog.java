package org.manyfold.batch;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import org.manyfold.results.RealizationSpan;
import org.manyfold.study.Point;

/** Spans that wait their turn, handed out from the front in pieces. */
final class Backlog {
  private final Deque<RealizationSpan> spans;
  private final Function<Point, Cost> costs;

  Backlog(Collection<RealizationSpan> spans, Function<Point, Cost> costs) {
    this.spans = new ArrayDeque<>(spans);
    this.costs = costs;
  }

  boolean isEmpty() {
    return spans.isEmpty();
  }

  /** The cost at the front. */
  Cost cost() {
    return costs.apply(spans.getFirst().point());
  }

  /**
   * Takes realizations from the front, and at least one.
   *
   * @param bytes the memory that their results may take
   */
  List<RealizationSpan> take(long count, double bytes) {
    List<RealizationSpan> taken = new ArrayList<>();
    Cost first = cost();
    // In units of the first realization, as later points may cost more.
    double left = (double) count;
    double room = bytes;
    while (!spans.isEmpty()) {
      Cost cost = cost();
      double weight = cost.seconds() / first.seconds();
      room -= cost.spanBytes();
      long fitting = (long) Math.min(left / weight, room / cost.rowBytes());
      if (fitting < 1 && !taken.isEmpty()) {
        break;
      }
      RealizationSpan span = spans.removeFirst();
      RealizationSpan head = span.head(Math.max(1, fitting));
      taken.add(head);
      if (head.size() < span.size()) {
        spans.addFirst(span.after(head));
        break;
      }
      left -= head.size() * weight;
      room -= head.size() * cost.rowBytes();
    }
    return taken;
  }

  void putBack(List<RealizationSpan> undone) {
    for (int i = undone.size() - 1; i >= 0; i--) {
      spans.addFirst(undone.get(i));
    }
  }

  List<RealizationSpan> rest() {
    return new ArrayList<>(spans);
  }
}
