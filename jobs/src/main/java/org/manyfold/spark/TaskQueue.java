package org.manyfold.spark;

import java.io.InterruptedIOException;
import java.io.Serializable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.FutureAction;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.manyfold.task.JavaSerialization;
import scala.collection.Iterator;
import scala.concurrent.ExecutionContext;
import scala.jdk.javaapi.CollectionConverters;
import scala.runtime.AbstractFunction1;
import scala.runtime.BoxedUnit;

/**
 * Tasks that are out on the executors. They go out in small jobs, and each result comes back as
 * soon as its task ends, so no executor waits for the slowest task of a stage.
 */
final class TaskQueue<W extends ExecutorWork<T>, T extends Serializable> implements AutoCloseable {
  private static final int MOST_TASKS_PER_JOB = 512;
  private static final long RECOUNT_NANOS = 100_000_000;

  /** A task and its result. */
  record Done<W, T>(W work, T result) {}

  private static final class Runner extends AbstractFunction1<Iterator<byte[]>, byte[]>
      implements Serializable {
    private static final long serialVersionUID = 1;

    private final String queue = UUID.randomUUID().toString();
    private final Broadcast<byte[]> job;

    Runner(Broadcast<byte[]> job) {
      this.job = job;
    }

    @Override
    public byte[] apply(Iterator<byte[]> partition) {
      ExecutorState executor =
          ExecutorState.of(queue, () -> JavaSerialization.decode(job.value(), JobContext.class));
      ExecutorWork<?> work = JavaSerialization.decode(partition.next(), ExecutorWork.class);
      return JavaSerialization.encode(work.run(executor));
    }
  }

  private final JavaSparkContext spark;
  private final Runner runner;
  private final Class<T> type;

  /** Each gives a result or throws what a job failed of. */
  private final BlockingQueue<Supplier<Done<W, T>>> arrivals = new LinkedBlockingQueue<>();

  private final List<FutureAction<BoxedUnit>> jobs = new ArrayList<>();
  private int out;
  private int slots;
  private long counted;

  TaskQueue(SparkContext context, JobContext job, Class<T> type) {
    spark = JavaSparkContext.fromSparkContext(context);
    runner = new Runner(spark.broadcast(JavaSerialization.encode(job)));
    this.type = type;
  }

  /** How many tasks can run at once; it changes as executors come and go. */
  int slots() {
    if (slots == 0 || System.nanoTime() - counted > RECOUNT_NANOS) {
      SparkContext context = spark.sc();
      // Spark's default parallelism is a setting, and says nothing of the cores.
      slots =
          Math.max(
              1,
              context.maxNumConcurrentTasks(
                  context.resourceProfileManager().defaultResourceProfile()));
      counted = System.nanoTime();
    }
    return slots;
  }

  /** Each slot should have about one running and one waiting. */
  int capacity() {
    return 2 * slots() + 1;
  }

  /** Sends out work for as long as there is room and the source has any. */
  void fill(Supplier<Optional<W>> source) {
    int perJob = Math.max(2, Math.min(MOST_TASKS_PER_JOB, slots() / 4));
    for (boolean more = true; more && out + perJob <= capacity(); ) {
      List<W> tasks = new ArrayList<>();
      while (more && tasks.size() < perJob) {
        Optional<W> next = source.get();
        next.ifPresent(tasks::add);
        more = next.isPresent();
      }
      if (!tasks.isEmpty()) {
        submit(tasks);
      }
    }
  }

  private void submit(List<W> tasks) {
    String interrupt = "spark.job.interruptOnCancel";
    String before = spark.getLocalProperty(interrupt);
    spark.setLocalProperty(interrupt, "true");
    try {
      List<Object> partitions = IntStream.range(0, tasks.size()).<Object>mapToObj(i -> i).toList();
      FutureAction<BoxedUnit> job =
          spark
              .sc()
              .submitJob(
                  spark
                      .parallelize(
                          tasks.stream().map(JavaSerialization::encode).toList(), tasks.size())
                      .rdd(),
                  runner,
                  CollectionConverters.asScala(partitions).toSeq(),
                  (partition, answer) ->
                      arrive(
                          () ->
                              new Done<>(
                                  tasks.get((Integer) partition),
                                  JavaSerialization.decode(answer, type))),
                  () -> BoxedUnit.UNIT);
      job.onComplete(
          end ->
              end.isSuccess()
                  ? BoxedUnit.UNIT
                  : arrive(
                      () -> {
                        throw JobFailure.ofJob(end.failed().get());
                      }),
          ExecutionContext.fromExecutor(Runnable::run));
      jobs.removeIf(FutureAction::isCompleted);
      jobs.add(job);
      out += tasks.size();
    } finally {
      spark.setLocalProperty(interrupt, before);
    }
  }

  private BoxedUnit arrive(Supplier<Done<W, T>> arrival) {
    arrivals.add(arrival);
    return BoxedUnit.UNIT;
  }

  boolean isIdle() {
    return out == 0;
  }

  /** The next result, if one comes in time. */
  Optional<Done<W, T>> await(Duration patience) throws InterruptedIOException {
    try {
      Optional<Done<W, T>> done =
          Optional.ofNullable(arrivals.poll(patience.toMillis(), TimeUnit.MILLISECONDS))
              .map(Supplier::get);
      out -= done.isPresent() ? 1 : 0;
      return done;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the run was interrupted");
    }
  }

  /** Realizations' worth of work in running tasks, as far as it shows: only in local mode. */
  double underway() {
    return ExecutorState.underway(runner.queue);
  }

  @Override
  public void close() {
    if (!spark.sc().isStopped()) {
      try {
        jobs.forEach(FutureAction::cancel);
        runner.job.unpersist(false);
      } catch (RuntimeException stopping) {
        // Spark is shutting down, which ends the tasks as well.
      }
    }
  }
}
