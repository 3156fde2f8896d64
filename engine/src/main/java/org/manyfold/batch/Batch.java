package org.manyfold.batch;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.manyfold.results.EncodedTally;
import org.manyfold.results.RealizationSpan;
import org.manyfold.results.Tally;
import org.manyfold.simulate.LaneOccupancy;
import org.manyfold.solver.ProgressListener;

/**
 * The work of one task. It hands back what it has not reached in its time, so a wrong guess of the
 * cost puts little work at risk and leaves no long tail.
 *
 * @param seconds after which it starts no further block
 */
public record Batch(List<RealizationSpan> spans, double seconds) implements Serializable {
  /** What the results of a batch may take in memory. */
  static final double BYTES = 48e6;

  private static final double SHORT_SLICE_SECONDS = 0.05;

  /** What came of a batch, how long that took, and how well it filled the lanes. */
  public record Result(
      List<EncodedTally> tallies, List<RealizationSpan> undone, double seconds, LaneOccupancy lanes)
      implements Serializable {}

  public Result run(Worker worker, ProgressListener progress) {
    long start = System.nanoTime();
    Backlog backlog = new Backlog(spans, worker::cost);
    List<List<Tally>> adjoining = new ArrayList<>();
    double elapsed = 0;
    long blocks = 1;
    while (!backlog.isEmpty() && elapsed <= seconds) {
      worker
          .run(backlog.take(blocks * backlog.cost().block(), BYTES), progress)
          .forEach(tally -> append(adjoining, tally, worker.cost(tally.point())));
      double now = (System.nanoTime() - start) / 1e9;
      blocks = now - elapsed < SHORT_SLICE_SECONDS ? 2 * blocks : Math.max(1, blocks / 2);
      elapsed = now;
    }
    List<EncodedTally> tallies = adjoining.stream().map(Tally::join).map(EncodedTally::of).toList();
    return new Result(
        tallies, backlog.rest(), (System.nanoTime() - start) / 1e9, worker.takeOccupancy());
  }

  private static void append(List<List<Tally>> adjoining, Tally tally, Cost cost) {
    List<Tally> last = adjoining.isEmpty() ? List.of() : adjoining.get(adjoining.size() - 1);
    RealizationSpan before = last.isEmpty() ? null : last.get(last.size() - 1).span();
    if (before == null
        || !before.point().equals(tally.point())
        || before.to() != tally.span().from()) {
      adjoining.add(new ArrayList<>(List.of(tally)));
      return;
    }
    last.add(tally);
    // Averages take their room once per tally, so they are not left to pile up.
    if (last.size() * cost.spanBytes() > BYTES / 4) {
      adjoining.set(adjoining.size() - 1, new ArrayList<>(List.of(Tally.join(last))));
    }
  }
}
