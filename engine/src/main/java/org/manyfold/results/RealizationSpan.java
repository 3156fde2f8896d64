package org.manyfold.results;

import java.io.Serializable;
import org.manyfold.study.Point;

/** The realizations of one point with numbers from {@code from} up to, but without, {@code to}. */
public record RealizationSpan(Point point, long from, long to) implements Serializable {
  public long size() {
    return to - from;
  }

  /** Its first realizations, at most so many. */
  public RealizationSpan head(long most) {
    return new RealizationSpan(point, from, from + Math.min(most, size()));
  }

  /** What follows a head of it. */
  public RealizationSpan after(RealizationSpan head) {
    return new RealizationSpan(point, head.to, to);
  }
}
