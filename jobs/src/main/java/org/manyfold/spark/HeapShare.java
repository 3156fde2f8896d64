package org.manyfold.spark;

import java.util.concurrent.Semaphore;
import java.util.function.Supplier;

/**
 * A task's share of its executor's heap. A standalone executor takes all cores of its worker unless
 * told otherwise, so only the executor knows how many large tasks fit at once.
 */
final class HeapShare {
  private static final double UNIT = 1 << 20;
  private static final int ALL =
      (int) (SparkSettings.USABLE_HEAP * Runtime.getRuntime().maxMemory() / UNIT);
  private static final Semaphore FREE = new Semaphore(ALL, true);

  private HeapShare() {}

  /** Waits until so many bytes are free, or all of them. */
  static <T> T with(double bytes, Supplier<T> work) {
    int units = (int) Math.min(ALL, bytes / UNIT);
    try {
      FREE.acquire(units);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new org.apache.spark.TaskKilledException("killed while it waited for memory");
    }
    try {
      return work.get();
    } finally {
      FREE.release(units);
    }
  }
}
