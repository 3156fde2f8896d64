package org.manyfold.task;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Cuts a list into runs of neighbours. */
public final class Chunks {
  private Chunks() {}

  /** Each weighs at most so much, or has one item. */
  public static <T> List<List<T>> of(
      List<? extends T> items, ToDoubleFunction<T> weight, double most) {
    List<List<T>> chunks = new ArrayList<>();
    double filled = 0;
    for (T item : items) {
      double own = weight.applyAsDouble(item);
      if (chunks.isEmpty() || filled + own > most) {
        chunks.add(new ArrayList<>());
        filled = 0;
      }
      chunks.get(chunks.size() - 1).add(item);
      filled += own;
    }
    return chunks;
  }
}
