package org.manyfold.driver;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Holds the JVM back on Ctrl-C or SIGTERM until the work that is done has been saved. */
public final class ShutdownGuard implements AutoCloseable {
  private static final long PATIENCE_SECONDS = 20;

  /** Ends a run whose JVM is shutting down. */
  public static final class Stop extends RuntimeException {
    private static final long serialVersionUID = 1;

    Stop() {
      super("interrupted. Finished work is kept; run the same command again to go on.");
    }
  }

  private final CountDownLatch saved = new CountDownLatch(1);
  private final Thread hook = new Thread(this::hold, "manyfold-interruption");
  private volatile boolean requested;

  public ShutdownGuard() {
    Runtime.getRuntime().addShutdownHook(hook);
  }

  private void hold() {
    requested = true;
    try {
      if (!saved.await(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
        System.err.println(
            "The tables were not brought up to date; the journal has the finished work.");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  public boolean isRequested() {
    return requested;
  }

  @Override
  public void close() {
    saved.countDown();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException shuttingDown) {
      // The hook has run.
    }
  }
}
