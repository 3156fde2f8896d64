package org.manyfold.batch;

import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.manyfold.results.EncodedTally;
import org.manyfold.results.RealizationSpan;
import org.manyfold.simulate.LaneOccupancy;
import org.manyfold.simulate.Suspension;
import org.manyfold.solver.ProgressListener;
import org.manyfold.study.Point;

/**
 * The work of one task. It hands back what it has not reached in its time, so a wrong guess of the
 * cost puts little work at risk and leaves no long tail.
 *
 * @param seconds after which it starts no further block
 * @param resumes the spans themselves, if an earlier task has paused in them
 */
public record Batch(List<RealizationSpan> spans, double seconds, @Nullable Unfinished resumes)
    implements Serializable {
  /** What the results of a batch may take in memory. */
  public static final double BYTES = 48e6;

  private static final double SHORT_SLICE_SECONDS = 0.05;

  /** Spans that were paused in, and the state from which they go on. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Paused(Unfinished work, byte[] state) implements Serializable {}

  /** What came of a batch, how long that took, and how well it filled the lanes. */
  public record Result(
      List<EncodedTally> tallies,
      @Nullable Paused paused,
      List<RealizationSpan> undone,
      double seconds,
      LaneOccupancy lanes) {}

  public static Batch resuming(Unfinished work) {
    return new Batch(work.spans(), 0, work);
  }

  /** What its results may take in memory. */
  public double bytes(Function<Point, Cost> costs) {
    return spans.stream()
        .mapToDouble(
            span ->
                costs.apply(span.point()).spanBytes()
                    + span.size() * costs.apply(span.point()).rowBytes())
        .sum();
  }

  /**
   * Runs it.
   *
   * @param state of what it {@link #resumes}; without one, that starts over
   */
  public Result run(Worker worker, byte @Nullable [] state, ProgressListener progress) {
    long start = System.nanoTime();
    Backlog backlog = new Backlog(resumes == null ? spans : List.of(), worker::cost);
    TallyJoiner tallies = new TallyJoiner();
    Unfinished before = resumes != null && state != null ? resumes : new Unfinished(spans, 0, 0);
    double[] done = new double[1];
    ProgressListener counting =
        ProgressListener.of(
            work -> {
              done[0] += work;
              progress.report(work);
            },
            progress::wantsPause);
    Paused paused = null;
    double elapsed = 0;
    long blocks = 1;
    do {
      Cost cost = resumes == null ? backlog.cost() : worker.cost(spans.get(0).point());
      long count = Math.min(blocks, TallyJoiner.mostRows(cost) / cost.block()) * cost.block();
      List<RealizationSpan> slice = resumes == null ? backlog.take(count, BYTES) : spans;
      done[0] = before.done();
      try {
        (state == null ? worker.run(slice, counting) : worker.resume(slice, state, counting))
            .forEach(tally -> tallies.add(tally, worker.cost(tally.point())));
      } catch (Suspension suspension) {
        double spent = before.seconds() + secondsSince(start) - elapsed;
        paused = new Paused(new Unfinished(slice, spent, done[0]), suspension.state());
      }
      double now = secondsSince(start);
      blocks =
          now - elapsed < SHORT_SLICE_SECONDS ? 2 * count / cost.block() : Math.max(1, blocks / 2);
      elapsed = now;
    } while (paused == null && !backlog.isEmpty() && elapsed <= seconds);
    return new Result(
        tallies.finish(), paused, backlog.rest(), secondsSince(start), worker.takeOccupancy());
  }

  private static double secondsSince(long start) {
    return (System.nanoTime() - start) / 1e9;
  }
}
