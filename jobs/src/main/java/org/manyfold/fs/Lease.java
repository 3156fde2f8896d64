package org.manyfold.fs;

import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A lock made of plain files. The holder keeps moving to a new file name, and a lease whose name
 * stays the same for long belongs to a dead run. No clocks are compared.
 */
final class Lease implements Closeable {
  private static final String PREFIX = Storage.TRANSIENT + "lease-";
  private static final Duration BEAT = Duration.ofSeconds(5);
  private static final int BEATS_UNTIL_DEAD = 4;

  private final Storage storage;
  private final String own = PREFIX + UUID.randomUUID() + "-";
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(
          task -> {
            Thread thread = new Thread(task, "manyfold-lease");
            thread.setDaemon(true);
            return thread;
          });
  private @Nullable Future<?> beating;
  private long beats;

  private Lease(Storage storage) {
    this.storage = storage;
  }

  static Optional<Closeable> take(Storage storage) throws IOException {
    return take(storage, BEAT);
  }

  /** Writes first and looks second, so that of two rivals at least one sees the other. */
  static Optional<Closeable> take(Storage storage, Duration beat) throws IOException {
    Lease lease = new Lease(storage);
    boolean taken = false;
    try {
      storage.writeText(lease.own + 0, "");
      lease.beating =
          lease.timer.scheduleWithFixedDelay(
              lease::renew, beat.toMillis(), beat.toMillis(), TimeUnit.MILLISECONDS);
      taken = lease.outlastsRivals(beat);
      return taken ? Optional.of(lease) : Optional.empty();
    } finally {
      if (!taken) {
        lease.close();
      }
    }
  }

  private boolean outlastsRivals(Duration beat) throws IOException {
    List<String> first = leases(false);
    for (int look = 0; look < 4 * BEATS_UNTIL_DEAD && !leases(false).isEmpty(); look++) {
      try {
        Thread.sleep(beat.toMillis() / 4);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException("interrupted while waiting for the lock");
      }
      if (!first.containsAll(leases(false))) {
        return false;
      }
    }
    for (String dead : first) {
      storage.delete(dead);
    }
    return true;
  }

  private List<String> leases(boolean mine) throws IOException {
    return storage.list("").stream()
        .map(Storage.Item::name)
        .filter(name -> name.startsWith(PREFIX) && name.startsWith(own) == mine)
        .toList();
  }

  private synchronized void renew() {
    try {
      if (!timer.isShutdown()) {
        storage.writeText(own + (beats + 1), "");
        storage.delete(own + beats++);
      }
    } catch (IOException e) {
      // The next beat tries again. A writer that has lost its lease is stopped by its claim.
    }
  }

  @Override
  public synchronized void close() throws IOException {
    if (beating != null) {
      beating.cancel(false);
    }
    timer.shutdown();
    for (String name : leases(true)) {
      storage.delete(name);
    }
  }
}
