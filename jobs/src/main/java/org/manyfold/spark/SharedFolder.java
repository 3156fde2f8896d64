package org.manyfold.spark;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.manyfold.fs.Claim;
import org.manyfold.fs.Storage;
import org.manyfold.journal.Checkpoint;
import org.manyfold.journal.JournalFiles;
import org.manyfold.study.Study;
import org.manyfold.task.Chunks;
import org.manyfold.task.FolderTask;
import org.manyfold.task.TaskRunner;

/**
 * A claimed folder as the executors see it. Its tasks run on them where that pays, and on the
 * driver where they cannot reach it.
 */
public final class SharedFolder implements TaskRunner {
  private static final Duration TICK = Duration.ofMillis(200);

  /** Less work is quicker on the driver. */
  private static final double WORTH_TASKS_SECONDS = 0.05;

  private static final double WORTH_STARTING_SECONDS = 3;
  private static final double WORTH_LAUNCHING_EXECUTORS_SECONDS = 10;
  private static final double SHORTEST_SECONDS = 0.05;
  private static final double LONGEST_SECONDS = 8;

  /** Parquet holds a row group, and the reader some pages and a frame. */
  private static final double TASK_HEAP_BYTES = 100e6;

  /** The results of a group of tasks, or why there are none. */
  private record Answers(List<Object> results, @Nullable String refusal) implements Serializable {}

  private record Group(int number, List<FolderTask<?>> tasks) implements ExecutorWork<Answers> {
    @Override
    public Answers run(ExecutorState executor) {
      return HeapShare.with(
          TASK_HEAP_BYTES,
          () -> {
            try {
              return new Answers(runOn(executor.folder(), executor.study), null);
            } catch (IOException e) {
              return new Answers(List.of(), Cluster.reason(e));
            } catch (UncheckedIOException e) {
              return new Answers(List.of(), Cluster.reason(requireNonNull(e.getCause())));
            }
          });
    }

    List<Object> runOn(Storage storage, Study study) throws IOException {
      List<Object> results = new ArrayList<>();
      for (FolderTask<?> task : tasks) {
        results.add(task.run(storage, study));
      }
      return results;
    }
  }

  private final Cluster cluster;
  private final Storage storage;
  private final Study study;
  private final Claim claim;
  private @Nullable TaskQueue<Group, Answers> groups;
  private boolean reachable = true;

  SharedFolder(Cluster cluster, Storage storage, Study study, Claim claim) {
    this.cluster = cluster;
    this.storage = storage;
    this.study = study;
    this.claim = claim;
  }

  <W extends ExecutorWork<T>, T extends Serializable> TaskQueue<W, T> queue(
      JobSpec spec, Class<T> type) {
    return new TaskQueue<>(cluster.context(), new JobContext(spec, storage.address(), claim), type);
  }

  boolean isReachable() {
    return reachable;
  }

  double checkpointSeconds() {
    return cluster.settings().checkpointSeconds();
  }

  byte @Nullable [] state(Checkpoint checkpoint) {
    try {
      return JournalFiles.state(storage, checkpoint);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** From now on, only the driver uses the folder. */
  void fallBack(String reason) throws IOException {
    claim.require(storage);
    if (reachable && !cluster.settings().isLocal()) {
      cluster.warn(
          "executors cannot use "
              + storage.locate("")
              + " ("
              + reason
              + "). All results now go"
              + " through the driver, which is slower and changes no bit. Give --out a URI or a"
              + " disk that all machines share.");
    }
    reachable = false;
  }

  @Override
  @SuppressWarnings("unchecked") // Each result is that of a FolderTask<T>.
  public <T> void run(List<? extends FolderTask<T>> tasks, Consumer<T> results) throws IOException {
    double seconds = tasks.stream().mapToDouble(FolderTask::seconds).sum();
    int[] delivered = new int[1];
    double start =
        cluster.settings().isLocal() ? WORTH_STARTING_SECONDS : WORTH_LAUNCHING_EXECUTORS_SECONDS;
    if (isUsable() && seconds >= (cluster.isStarted() ? WORTH_TASKS_SECONDS : start)) {
      try {
        spread(
            tasks,
            seconds,
            result -> {
              results.accept((T) result);
              delivered[0]++;
            });
      } catch (JobFailure | IllegalStateException e) {
        if (!cluster.isStopping()) {
          throw e;
        }
      } finally {
        if (groups != null && !groups.isIdle()) {
          groups.close();
          groups = null;
        }
      }
    }
    TaskRunner.inline(storage, study).run(tasks.subList(delivered[0], tasks.size()), results);
  }

  private boolean isUsable() {
    return reachable && !cluster.isStopping() && !cluster.hasFailed();
  }

  /** Delivers results in order, until they are all there or the executors are of no more use. */
  private void spread(List<? extends FolderTask<?>> tasks, double seconds, Consumer<Object> results)
      throws IOException {
    if (groups == null) {
      groups = queue(JobSpec.of(study.source()), Answers.class);
    }
    TaskQueue<Group, Answers> queue = groups;
    double each =
        Math.max(SHORTEST_SECONDS, Math.min(LONGEST_SECONDS, seconds / (8 * queue.slots())));
    List<List<FolderTask<?>>> chunks = Chunks.of(tasks, FolderTask::seconds, each);
    Map<Integer, Answers> early = new HashMap<>();
    int[] sent = new int[1];
    for (int next = 0; next < chunks.size() && isUsable(); ) {
      int end = Math.min(chunks.size(), next + 2 * queue.capacity());
      queue.fill(
          () ->
              sent[0] < end
                  ? Optional.of(new Group(sent[0], chunks.get(sent[0]++)))
                  : Optional.empty());
      TaskQueue.Done<Group, Answers> done = queue.await(TICK).orElse(null);
      if (done != null && done.result().refusal() != null) {
        fallBack(done.result().refusal());
      } else if (done != null) {
        early.put(done.work().number(), done.result());
      }
      for (Answers answers = early.remove(next); answers != null; answers = early.remove(++next)) {
        answers.results().forEach(results);
      }
    }
  }

  void close() throws IOException {
    if (groups != null) {
      groups.close();
    }
    ExecutorState.release(storage.address());
  }
}
