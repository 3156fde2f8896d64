package org.manyfold.input;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.function.Supplier;

/** Runs recursion over the user's expressions on a stack that the limits cannot exhaust. */
public final class DeepStack {
  private static final long BYTES = 256L << 20;

  private DeepStack() {}

  public static <T> T call(Supplier<T> work) {
    CompletableFuture<T> result = new CompletableFuture<>();
    Executor deep = task -> new Thread(null, task, "manyfold-compile", BYTES).start();
    try {
      return result.completeAsync(work, deep).join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof RuntimeException failure) {
        throw failure;
      }
      if (e.getCause() instanceof Error failure) {
        throw failure;
      }
      throw e;
    }
  }
}
