package org.manyfold.spark;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.manyfold.batch.Batch;
import org.manyfold.batch.Batcher;
import org.manyfold.batch.Cost;
import org.manyfold.journal.Checkpoint;
import org.manyfold.journal.JournalFiles;
import org.manyfold.study.Point;

/** Keeps the executors supplied with batches, and the driver from more results than it can hold. */
public final class TaskDispatcher implements AutoCloseable {
  /** Results that are on their way. Spark copies each a few times. */
  private static final double DRIVER_BYTES =
      Math.min(Runtime.getRuntime().maxMemory() / 12.0, 128e6);

  private static final double INLINE_BYTES = 256e3;
  private static final double SMALLEST_BATCH_BYTES = 1e6;
  private static final double NEVER_SECONDS = 1e9;

  /** An outcome, with the checkpoint that its task went on from. */
  public record Arrival(BatchOutcome outcome, @Nullable Checkpoint from) {}

  private final SharedFolder folder;
  private final JournalFiles files;
  private final Function<Point, Cost> costs;
  private final TaskQueue<BatchTask, BatchOutcome> queue;
  private final Deque<Checkpoint> paused = new ArrayDeque<>();
  private double expectedBytes;
  private double savedWork;
  private boolean scalar;

  TaskDispatcher(
      SharedFolder folder, JobSpec spec, JournalFiles files, Function<Point, Cost> costs) {
    this.folder = folder;
    this.files = files;
    this.costs = costs;
    queue = folder.queue(spec, BatchOutcome.class);
  }

  /** How many tasks can run at once. */
  public int slots() {
    return queue.slots();
  }

  /** It goes out before any new batch. */
  public void resume(Checkpoint checkpoint) {
    paused.add(checkpoint);
    savedWork += checkpoint.work().done();
  }

  public void dispatch(Batcher batcher) {
    queue.fill(() -> next(batcher));
  }

  private Optional<BatchTask> next(Batcher batcher) {
    boolean direct = folder.isReachable();
    if ((paused.isEmpty() && batcher.isEmpty()) || (!direct && expectedBytes >= DRIVER_BYTES)) {
      return Optional.empty();
    }
    double share = DRIVER_BYTES / queue.capacity();
    Checkpoint from = paused.poll();
    Batch batch =
        from != null
            ? Batch.resuming(from.work())
            : batcher.next(slots(), direct ? Batch.BYTES : Math.max(share, SMALLEST_BATCH_BYTES));
    double blockBytes =
        batch.spans().stream()
            .mapToDouble(span -> costs.apply(span.point()).blockBytes())
            .max()
            .orElse(0);
    double resultBytes = batch.bytes(costs);
    // A state that has to travel takes room on the driver too.
    boolean pauses = direct || blockBytes <= Math.max(share, SMALLEST_BATCH_BYTES);
    byte[] state = from == null || direct ? null : folder.state(from);
    BatchTask task =
        new BatchTask(
            batch,
            from,
            state,
            direct ? files : null,
            direct
                ? Math.min(INLINE_BYTES, share)
                : resultBytes + (state == null ? 0 : state.length),
            blockBytes + 2 * resultBytes,
            pauses ? folder.checkpointSeconds() : NEVER_SECONDS);
    expectedBytes += task.inlineBytes();
    return Optional.of(task);
  }

  /** Whether no task is out and none waits to go on. */
  public boolean isIdle() {
    return queue.isIdle() && paused.isEmpty();
  }

  /** The next result, if one comes in time. What an executor refused is sent out again. */
  public Optional<Arrival> await(Duration patience, Batcher batcher) throws IOException {
    TaskQueue.Done<BatchTask, BatchOutcome> done = queue.await(patience).orElse(null);
    if (done == null) {
      return Optional.empty();
    }
    BatchOutcome outcome = done.result();
    Checkpoint from = done.work().from();
    expectedBytes = queue.isIdle() ? 0 : expectedBytes - done.work().inlineBytes();
    savedWork -= from == null ? 0 : from.work().done();
    if (outcome.refusal() != null) {
      folder.fallBack(outcome.refusal());
      if (from != null) {
        resume(from);
      } else {
        batcher.putBack(outcome.undone());
      }
      return Optional.empty();
    }
    batcher.putBack(outcome.undone());
    scalar |= outcome.width() == 1;
    return Optional.of(new Arrival(outcome, from));
  }

  /** Whether any executor lacks the vector module. */
  public boolean ranScalar() {
    return scalar;
  }

  /** Realizations' worth of work in checkpoints and, in local mode, in running tasks. */
  public double underway() {
    return savedWork + queue.underway();
  }

  @Override
  public void close() {
    queue.close();
  }
}
