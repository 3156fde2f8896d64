package org.manyfold.stats;

import java.util.List;
import java.util.stream.IntStream;

/** Picks a few of many. */
public final class EvenSelection {
  private EvenSelection() {}

  /** At most so many positions, and at least one, from the first to the last. */
  public static IntStream positions(int size, long most) {
    int count = (int) Math.min(size, Math.max(1, most));
    return IntStream.range(0, count)
        .map(i -> (int) Math.round((size - 1.0) * i / Math.max(1, count - 1)));
  }

  public static <T> List<T> of(List<T> all, long most) {
    return positions(all.size(), most).mapToObj(all::get).toList();
  }
}
