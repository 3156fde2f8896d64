package org.manyfold.spark;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.function.Supplier;
import org.manyfold.batch.Worker;
import org.manyfold.fs.Storage;
import org.manyfold.fs.StorageAddress;
import org.manyfold.study.Study;

/** What the tasks of one queue share in one JVM. */
final class ExecutorState {
  private static final int KEPT = 8;
  private static final Map<String, ExecutorState> QUEUES = new LinkedHashMap<>(KEPT, 0.75f, true);
  private static final Map<StorageAddress, Storage> FOLDERS =
      new LinkedHashMap<>(KEPT, 0.75f, true);

  final JobContext job;
  final Study study;
  final Queue<Worker> idle = new ConcurrentLinkedQueue<>();

  /** Realizations' worth of work in the running tasks. */
  final DoubleAdder underway = new DoubleAdder();

  private ExecutorState(JobContext job) {
    this.job = job;
    study = job.spec().study();
  }

  static ExecutorState of(String queue, Supplier<JobContext> job) {
    synchronized (QUEUES) {
      ExecutorState state = QUEUES.computeIfAbsent(queue, unused -> new ExecutorState(job.get()));
      if (QUEUES.size() > KEPT) {
        QUEUES.remove(QUEUES.keySet().iterator().next());
      }
      return state;
    }
  }

  /** Of a queue's tasks in this JVM. */
  static double underway(String queue) {
    synchronized (QUEUES) {
      ExecutorState state = QUEUES.get(queue);
      return state == null ? 0 : state.underway.sum();
    }
  }

  /** The driver's result folder, if this machine sees the very same one. */
  Storage folder() throws IOException {
    Storage storage;
    try {
      storage = open(job.folder());
    } catch (RuntimeException | LinkageError e) {
      throw new IOException("an executor has no connector for it", e);
    }
    if (!job.claim().isIn(storage)) {
      throw new IOException("an executor does not find it there");
    }
    return storage;
  }

  private static Storage open(StorageAddress address) throws IOException {
    synchronized (FOLDERS) {
      Storage storage = FOLDERS.get(address);
      if (storage == null) {
        storage = address.open();
        FOLDERS.put(address, storage);
        if (FOLDERS.size() > KEPT) {
          release(FOLDERS.keySet().iterator().next());
        }
      }
      return storage;
    }
  }

  static void release(StorageAddress address) throws IOException {
    synchronized (FOLDERS) {
      Storage storage = FOLDERS.remove(address);
      if (storage != null) {
        storage.close();
      }
    }
  }
}
