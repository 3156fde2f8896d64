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
import org.manyfold.lanes.VectorWidth;
import org.manyfold.run.Batch;
import org.manyfold.run.Worker;
import org.manyfold.study.Study;
import scala.collection.Iterator;
import scala.runtime.AbstractFunction1;

/** Runs one batch on an executor. */
final class Task extends AbstractFunction1<Iterator<byte[]>, byte[]> implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int ORDERS_KEPT = 8;
  private static final Map<String, Workshop> WORKSHOPS = new LinkedHashMap<>();

  /** What a task sends back, with the width of the vectors that its executor has. */
  record Answer(Batch.Yield done, int width) implements Serializable {}

  /** What the tasks of one order share in one JVM. */
  private record Workshop(Order order, Study study, Queue<Worker> idle, DoubleAdder underway) {}

  private final String id = UUID.randomUUID().toString();
  private final Broadcast<byte[]> order;

  Task(Broadcast<byte[]> order) {
    this.order = order;
  }

  private Workshop workshop() {
    synchronized (WORKSHOPS) {
      Workshop workshop =
          WORKSHOPS.computeIfAbsent(
              id,
              unused -> {
                Order decoded = Wire.decode(order.value(), Order.class);
                return new Workshop(
                    decoded, decoded.study(), new ConcurrentLinkedQueue<>(), new DoubleAdder());
              });
      if (WORKSHOPS.size() > ORDERS_KEPT) {
        WORKSHOPS.remove(WORKSHOPS.keySet().iterator().next());
      }
      return workshop;
    }
  }

  /** Realizations' worth of work in the tasks that are running in this JVM. */
  double underway() {
    synchronized (WORKSHOPS) {
      Workshop workshop = WORKSHOPS.get(id);
      return workshop == null ? 0 : workshop.underway().sum();
    }
  }

  @Override
  public byte[] apply(Iterator<byte[]> partition) {
    Workshop workshop = workshop();
    Worker idle = workshop.idle().poll();
    Worker worker = idle != null ? idle : workshop.order().worker(workshop.study());
    TaskContext context = TaskContext.get();
    double[] reported = new double[1];
    try {
      Batch.Yield done =
          Wire.decode(partition.next(), Batch.class)
              .run(
                  worker,
                  realizations -> {
                    context.killTaskIfInterrupted();
                    reported[0] += realizations;
                    workshop.underway().add(realizations);
                  });
      workshop.idle().add(worker);
      return Wire.encode(new Answer(done, VectorWidth.preferred()));
    } finally {
      workshop.underway().add(-reported[0]);
    }
  }
}
