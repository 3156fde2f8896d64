package org.manyfold.spark;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.spark.TaskContext;
import org.jspecify.annotations.Nullable;
import org.manyfold.batch.Batch;
import org.manyfold.batch.Worker;
import org.manyfold.fs.Storage;
import org.manyfold.journal.Checkpoint;
import org.manyfold.journal.JournalFiles;
import org.manyfold.simd.VectorWidth;
import org.manyfold.solver.ProgressListener;

/**
 * Runs one batch on an executor.
 *
 * @param from what it resumes
 * @param state of that, where the driver had to read it
 * @param files to write to; null if the results have to go through the driver
 * @param inlineBytes results of at most so many go to the driver in any case
 * @param heapBytes that it may need
 * @param pauseSeconds after which it saves its state and ends
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record BatchTask(
    Batch batch,
    @Nullable Checkpoint from,
    byte @Nullable [] state,
    @Nullable JournalFiles files,
    double inlineBytes,
    double heapBytes,
    double pauseSeconds)
    implements ExecutorWork<BatchOutcome> {
  @Override
  public BatchOutcome run(ExecutorState executor) {
    return HeapShare.with(
        heapBytes,
        () -> {
          try {
            return files == null ? inline(compute(executor, state)) : direct(executor, files);
          } catch (IOException e) {
            return BatchOutcome.refused(batch, e);
          }
        });
  }

  private static BatchOutcome inline(Batch.Result done) {
    return new BatchOutcome(
        done.tallies(),
        List.of(),
        done.paused(),
        null,
        done.undone(),
        done.seconds(),
        done.lanes(),
        VectorWidth.preferred(),
        null);
  }

  private BatchOutcome direct(ExecutorState executor, JournalFiles journal) throws IOException {
    Storage folder = executor.folder();
    Batch.Result done = compute(executor, from == null ? null : JournalFiles.state(folder, from));
    boolean small =
        done.tallies().stream().mapToLong(tally -> tally.bytes().length).sum() <= inlineBytes;
    Batch.Paused paused = done.paused();
    return new BatchOutcome(
        small ? done.tallies() : List.of(),
        small ? List.of() : List.of(journal.write(folder, done.tallies())),
        null,
        paused == null ? null : journal.save(folder, paused),
        done.undone(),
        done.seconds(),
        done.lanes(),
        VectorWidth.preferred(),
        null);
  }

  private Batch.Result compute(ExecutorState executor, byte @Nullable [] saved) {
    Worker idle = executor.idle.poll();
    Worker worker = idle != null ? idle : executor.job.spec().worker(executor.study);
    TaskContext context = TaskContext.get();
    // The stepping loop asks too often to read a clock.
    CompletableFuture<Boolean> due =
        new CompletableFuture<Boolean>()
            .completeOnTimeout(true, (long) (1000 * pauseSeconds), TimeUnit.MILLISECONDS);
    double[] reported = new double[1];
    try {
      Batch.Result done =
          batch.run(
              worker,
              saved,
              ProgressListener.of(
                  realizations -> {
                    context.killTaskIfInterrupted();
                    reported[0] += realizations;
                    executor.underway.add(realizations);
                  },
                  due::isDone));
      executor.idle.add(worker);
      return done;
    } finally {
      due.cancel(false);
      executor.underway.add(-reported[0]);
    }
  }
}
