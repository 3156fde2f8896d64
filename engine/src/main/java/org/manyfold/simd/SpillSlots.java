package org.manyfold.simd;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Memory for values that cross from one part of a loop nest to a later one. Loop nests share it.
 */
final class SpillSlots {
  private record Kind(MemoryRegion region, int length) {}

  private final MemoryLayout layout;
  private final Map<Kind, List<Buffer>> buffers = new HashMap<>();
  private final Map<Kind, Integer> taken = new HashMap<>();

  SpillSlots(MemoryLayout layout) {
    this.layout = layout;
  }

  void reset() {
    taken.clear();
  }

  Address next(Value value, boolean shared, @Nullable Loop loop) {
    MemoryRegion region =
        shared ? MemoryRegion.SHARED : value.integer ? MemoryRegion.BITS : MemoryRegion.REALS;
    Loop along = loop == null || loop.equals(layout.laneLoop()) ? null : loop;
    Kind kind = new Kind(region, along == null ? 1 : along.count());
    List<Buffer> pool = buffers.computeIfAbsent(kind, unused -> new ArrayList<>());
    int index = taken.merge(kind, 1, Integer::sum) - 1;
    if (index == pool.size()) {
      pool.add(layout.allocate(region, kind.length()));
    }
    return pool.get(index).at(along == null ? Subscript.at(0) : Subscript.of(along));
  }
}
