package org.manyfold.simd;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A position along one dimension: {@code offset + scale * counter}, where the counter may pass
 * through a lookup table first.
 */
public record Subscript(int offset, int scale, @Nullable Loop loop, List<Integer> lookup) {
  public static Subscript at(int position) {
    return new Subscript(position, 0, null, List.of());
  }

  public static Subscript of(Loop loop) {
    return new Subscript(0, 1, loop, List.of());
  }

  public static Subscript lookup(Loop loop, List<Integer> positions) {
    return new Subscript(0, 1, loop, List.copyOf(positions));
  }

  public Subscript plus(int shift) {
    return new Subscript(offset + shift, scale, loop, lookup);
  }

  public Subscript times(int factor) {
    return new Subscript(offset * factor, scale * factor, loop, lookup);
  }

  boolean follows(Loop other) {
    return loop != null && loop.variable().equals(other.variable());
  }
}
