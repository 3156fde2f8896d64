package org.manyfold.simd;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Hands out the memory of one group of lanes.
 *
 * <p>A group is either one vector wide, and code loops over cells and indices, or several vectors
 * wide, and code loops over the vectors. Either way the processor has independent work in flight.
 */
public final class MemoryLayout {
  private final int width;
  private final int vectors;
  private final @Nullable Loop laneLoop;
  private final Map<MemoryRegion, Long> used = new EnumMap<>(MemoryRegion.class);

  private final Map<List<Object>, String> labels = new HashMap<>();
  private String defaultLabel = "";
  private Supplier<@Nullable LaneStore> store = () -> null;

  /**
   * Starts an empty layout.
   *
   * @param width lanes per vector; 1 gives scalar code
   * @param vectors vectors per group
   */
  public MemoryLayout(int width, int vectors) {
    this.width = width;
    this.vectors = vectors;
    laneLoop = vectors > 1 ? new Loop("lane", vectors, false) : null;
  }

  public int width() {
    return width;
  }

  public int lanes() {
    return width * vectors;
  }

  public boolean isOneVector() {
    return vectors == 1;
  }

  @Nullable Loop laneLoop() {
    return laneLoop;
  }

  public Buffer reals(int... extents) {
    return allocate(MemoryRegion.REALS, extents);
  }

  public Buffer bits(int... extents) {
    return allocate(MemoryRegion.BITS, extents);
  }

  public Buffer shared(int... extents) {
    return allocate(MemoryRegion.SHARED, extents);
  }

  public Buffer allocate(MemoryRegion region, int... extents) {
    long slots = 1;
    for (int extent : extents) {
      slots = Math.multiplyExact(slots, extent);
    }
    Buffer buffer = buffer(region, reserve(region, slots), extents);
    label(buffer, defaultLabel);
    return buffer;
  }

  /** Gives each group a store. */
  public void attach(Supplier<@Nullable LaneStore> made) {
    store = made;
  }

  @Nullable LaneStore newStore() {
    return store.get();
  }

  /** Says what a buffer holds, for the listing. */
  public void label(Buffer buffer, String label) {
    labels.put(List.of(buffer.region(), buffer.element(0)), label);
  }

  /** Gives one label to the buffers that some work allocates, unless it labels them itself. */
  public <T> T labelling(String label, Supplier<T> work) {
    defaultLabel = label;
    T result = work.get();
    defaultLabel = "";
    return result;
  }

  String label(Address address) {
    return labels.getOrDefault(List.of(address.region(), address.buffer()), "");
  }

  /** One vector for the whole group. A loop nest that adds to it sums over the group's vectors. */
  public Buffer foldedReals() {
    return new Buffer(
        MemoryRegion.REALS, reserve(MemoryRegion.REALS, 1), new int[0], lanes(), List.of());
  }

  /** A buffer of one real, without its dimensions. */
  public Buffer single(Buffer one) {
    return buffer(MemoryRegion.REALS, one.element(0));
  }

  /** Buffers of reals that were allocated one after the other, as one row. */
  public Buffer joined(List<Buffer> buffers) {
    return buffer(
        MemoryRegion.REALS,
        buffers.get(0).element(0),
        buffers.stream().mapToInt(Buffer::size).sum());
  }

  private Buffer buffer(MemoryRegion region, int start, int... extents) {
    boolean shared = region == MemoryRegion.SHARED;
    List<Subscript> acrossLanes =
        shared || laneLoop == null ? List.of() : List.of(Subscript.of(laneLoop).times(width));
    return new Buffer(region, start, extents, shared ? 1 : lanes(), acrossLanes);
  }

  private int reserve(MemoryRegion region, long slots) {
    long start = length(region);
    used.put(region, start + slots * (region == MemoryRegion.SHARED ? 1 : lanes()));
    // Sizes past the int range are refused through bytesPerGroup() before any array exists.
    return (int) start;
  }

  long length(MemoryRegion region) {
    return used.getOrDefault(region, 0L);
  }

  public long bytesPerGroup() {
    return Long.BYTES * (length(MemoryRegion.REALS) + length(MemoryRegion.BITS));
  }

  public long sharedBytes() {
    return Double.BYTES * length(MemoryRegion.SHARED);
  }

  public double[] newShared() {
    return new double[Math.toIntExact(length(MemoryRegion.SHARED))];
  }
}
