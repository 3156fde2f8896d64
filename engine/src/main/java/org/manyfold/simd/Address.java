package org.manyfold.simd;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An array element for the first lane: {@code offset} plus each of the moving {@code terms}.
 *
 * @param buffer where the owning buffer starts, which tells buffers apart
 */
public record Address(MemoryRegion region, int buffer, int offset, List<Subscript> terms) {
  /** Where it stands in the first round of a loop. */
  Address atStartOf(@Nullable Loop loop) {
    List<Subscript> others =
        terms.stream().filter(term -> loop == null || !term.follows(loop)).toList();
    return new Address(region, buffer, offset, others);
  }

  boolean isLookedUp() {
    return terms.stream().anyMatch(term -> !term.lookup().isEmpty());
  }

  /** Whether each round of a loop moves it to the next element of its array. */
  boolean isContiguous(Loop loop) {
    List<Subscript> moving = terms.stream().filter(term -> term.follows(loop)).toList();
    return moving.size() == 1 && moving.get(0).scale() == 1 && moving.get(0).lookup().isEmpty();
  }

  boolean follows(@Nullable Loop loop) {
    return loop != null && terms.stream().anyMatch(term -> term.follows(loop));
  }
}
