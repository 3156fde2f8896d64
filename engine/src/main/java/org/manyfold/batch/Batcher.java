package org.manyfold.batch;

import java.util.List;
import java.util.function.Function;
import org.manyfold.results.RealizationSpan;
import org.manyfold.study.Point;

/** Cuts work into batches by its cost: long ones while there is plenty, short ones near the end. */
public final class Batcher {
  /** Long enough to hide what a task costs Spark, and short enough to lose. */
  private static final double LONGEST_SECONDS = 8;

  private static final double SHORTEST_SECONDS = 0.2;

  /** A batch may take this long for the sake of a full block. */
  private static final double BLOCK_SECONDS = 40;

  /** The weight of all earlier batches against the latest. */
  private static final double MEMORY = 0.7;

  private final Function<Point, Cost> costs;
  private Backlog backlog;
  private double waiting;
  private double guessed;
  private double measured;

  public Batcher(Function<Point, Cost> costs) {
    this.costs = costs;
    backlog = new Backlog(List.of(), costs);
  }

  /** Starts on other work, and keeps what it has learnt of the pace. */
  public void fill(List<RealizationSpan> spans) {
    backlog = new Backlog(spans, costs);
    waiting = work(spans);
  }

  /** The seconds that spans take by their {@link Cost}. */
  public double work(List<RealizationSpan> spans) {
    return spans.stream()
        .mapToDouble(span -> span.size() * costs.apply(span.point()).seconds())
        .sum();
  }

  public boolean isEmpty() {
    return backlog.isEmpty();
  }

  /**
   * Takes the next batch.
   *
   * @param slots how many tasks run at once
   * @param bytes that its results may take, unless one realization needs more
   */
  public Batch next(int slots, double bytes) {
    Cost cost = backlog.cost();
    double each = cost.seconds() * (guessed == 0 ? 1 : measured / guessed);
    double share = waiting / cost.seconds() / slots;
    double count = Math.min(LONGEST_SECONDS / each, Math.max(share / 2, SHORTEST_SECONDS / each));
    // Part of a block runs less efficiently, and part of a vector takes as long as a whole one.
    double least = Math.min(Math.min(cost.block(), BLOCK_SECONDS / each), share / 2);
    long unit = count >= cost.block() ? cost.block() : cost.vector();
    long rounded = Math.max(1, (long) Math.ceil(Math.max(count, least) / unit)) * unit;
    List<RealizationSpan> spans = backlog.take(rounded, Math.min(bytes, Batch.BYTES));
    waiting -= work(spans);
    return new Batch(spans, Math.min(2 * LONGEST_SECONDS, Math.max(1, 2 * rounded * each)), null);
  }

  /** Learns how long some spans took. */
  public void recordPace(List<RealizationSpan> finished, double seconds) {
    guessed = MEMORY * guessed + work(finished);
    measured = MEMORY * measured + seconds;
  }

  /** Takes back what a batch left undone. */
  public void putBack(List<RealizationSpan> undone) {
    backlog.putBack(undone);
    waiting += work(undone);
  }
}
