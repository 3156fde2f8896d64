package org.manyfold.spark;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.DoubleAdder;
import org.apache.spark.TaskContext;
import org.apache.spark.broadcast.Broadcast;
import org.manyfold.batch.Batch;
import org.manyfold.batch.Worker;
import org.manyfold.simd.VectorWidth;
import org.manyfold.study.Study;
import scala.collection.Iterator;
import scala.runtime.AbstractFunction1;

/** Runs one batch on an executor. */
final class BatchTask extends AbstractFunction1<Iterator<byte[]>, byte[]> implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int SPECS_KEPT = 8;
  private static final Map<String, ExecutorCache> CACHES = new LinkedHashMap<>();

  /** What a task sends back, with the width of the vectors that its executor has. */
  record Result(Batch.Result done, int width) implements Serializable {}

  /** What the tasks of one order share in one JVM. */
  private record ExecutorCache(
      JobSpec spec, Study study, Queue<Worker> idle, DoubleAdder underway) {}

  private final String id = UUID.randomUUID().toString();
  private final Broadcast<byte[]> order;

  BatchTask(Broadcast<byte[]> order) {
    this.order = order;
  }

  private ExecutorCache cache() {
    synchronized (CACHES) {
      ExecutorCache cache =
          CACHES.computeIfAbsent(
              id,
              unused -> {
                JobSpec decoded = JavaSerialization.decode(order.value(), JobSpec.class);
                return new ExecutorCache(
                    decoded, decoded.study(), new ConcurrentLinkedQueue<>(), new DoubleAdder());
              });
      if (CACHES.size() > SPECS_KEPT) {
        CACHES.remove(CACHES.keySet().iterator().next());
      }
      return cache;
    }
  }

  /** Realizations' worth of work in the tasks that are running in this JVM. */
  double underway() {
    synchronized (CACHES) {
      ExecutorCache cache = CACHES.get(id);
      return cache == null ? 0 : cache.underway().sum();
    }
  }

  @Override
  public byte[] apply(Iterator<byte[]> partition) {
    ExecutorCache cache = cache();
    Worker idle = cache.idle().poll();
    Worker worker = idle != null ? idle : cache.spec().worker(cache.study());
    TaskContext context = TaskContext.get();
    double[] reported = new double[1];
    try {
      Batch.Result done =
          JavaSerialization.decode(partition.next(), Batch.class)
              .run(
                  worker,
                  realizations -> {
                    context.killTaskIfInterrupted();
                    reported[0] += realizations;
                    cache.underway().add(realizations);
                  });
      cache.idle().add(worker);
      return JavaSerialization.encode(new Result(done, VectorWidth.preferred()));
    } finally {
      cache.underway().add(-reported[0]);
    }
  }
}
