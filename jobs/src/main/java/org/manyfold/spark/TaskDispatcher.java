package org.manyfold.spark;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.FutureAction;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.manyfold.batch.Batch;
import org.manyfold.batch.Batcher;
import scala.concurrent.ExecutionContext;
import scala.jdk.javaapi.CollectionConverters;
import scala.runtime.BoxedUnit;

/**
 * The tasks of one order that are out on the executors. They go out in small jobs, and each result
 * comes back as soon as its task ends, so no executor waits for the slowest task of a stage.
 */
public final class TaskDispatcher implements AutoCloseable {
  private static final int MOST_TASKS_PER_JOB = 16;

  private final JavaSparkContext spark;
  private final Broadcast<byte[]> order;
  private final BatchTask task;

  /** Each gives an answer or throws what a job failed of. */
  private final BlockingQueue<Supplier<byte[]>> arrivals = new LinkedBlockingQueue<>();

  private final List<FutureAction<BoxedUnit>> jobs = new ArrayList<>();
  private int out;
  private boolean scalar;

  public TaskDispatcher(SparkContext context, JobSpec spec) {
    spark = JavaSparkContext.fromSparkContext(context);
    this.order = spark.broadcast(JavaSerialization.encode(spec));
    task = new BatchTask(this.order);
  }

  /** How many tasks can run at once; it grows as executors join. */
  public int slots() {
    return Math.max(1, spark.defaultParallelism() / spark.sc().conf().getInt("spark.task.cpus", 1));
  }

  /** Sends out batches until each slot has about one running and one waiting. */
  public void dispatch(Batcher batcher) {
    int slots = slots();
    int perJob = Math.max(2, Math.min(MOST_TASKS_PER_JOB, slots / 2));
    while (!batcher.isEmpty() && out + perJob <= 2 * slots + 1) {
      List<byte[]> batches = new ArrayList<>();
      while (!batcher.isEmpty() && batches.size() < perJob) {
        batches.add(JavaSerialization.encode(batcher.next(slots)));
      }
      submit(batches);
    }
  }

  private void submit(List<byte[]> batches) {
    String interrupt = "spark.job.interruptOnCancel";
    String before = spark.getLocalProperty(interrupt);
    spark.setLocalProperty(interrupt, "true");
    try {
      List<Object> partitions =
          IntStream.range(0, batches.size()).<Object>mapToObj(i -> i).toList();
      FutureAction<BoxedUnit> job =
          spark
              .sc()
              .submitJob(
                  spark.parallelize(batches, batches.size()).rdd(),
                  task,
                  CollectionConverters.asScala(partitions).toSeq(),
                  (partition, answer) -> arrive(() -> answer),
                  () -> BoxedUnit.UNIT);
      job.onComplete(
          end ->
              end.isSuccess()
                  ? BoxedUnit.UNIT
                  : arrive(
                      () -> {
                        throw new JobFailure(end.failed().get());
                      }),
          ExecutionContext.fromExecutor(Runnable::run));
      jobs.removeIf(FutureAction::isCompleted);
      jobs.add(job);
      out += batches.size();
    } finally {
      spark.setLocalProperty(interrupt, before);
    }
  }

  private BoxedUnit arrive(Supplier<byte[]> arrival) {
    arrivals.add(arrival);
    return BoxedUnit.UNIT;
  }

  public boolean isIdle() {
    return out == 0;
  }

  /** The next result, if one comes in time. */
  public Optional<Batch.Result> await(Duration patience) throws InterruptedException {
    Supplier<byte[]> arrival = arrivals.poll(patience.toMillis(), TimeUnit.MILLISECONDS);
    if (arrival == null) {
      return Optional.empty();
    }
    BatchTask.Result answer = JavaSerialization.decode(arrival.get(), BatchTask.Result.class);
    out--;
    scalar |= answer.width() == 1;
    return Optional.of(answer.done());
  }

  /** Whether any executor lacks the vector module. */
  public boolean ranScalar() {
    return scalar;
  }

  /** Realizations' worth of work in running tasks, as far as it shows: only in local mode. */
  public double underway() {
    return task.underway();
  }

  @Override
  public void close() {
    if (!spark.sc().isStopped()) {
      try {
        jobs.forEach(FutureAction::cancel);
        order.unpersist(false);
      } catch (RuntimeException stopping) {
        // Spark is shutting down, which ends the tasks as well.
      }
    }
  }
}
