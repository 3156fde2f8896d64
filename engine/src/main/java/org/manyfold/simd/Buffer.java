package org.manyfold.simd;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A rectangular array of values, for each lane or shared, with the last dimension contiguous. */
public final class Buffer {
  private final MemoryRegion region;
  private final int start;
  private final int slotWidth;
  private final int[] extents;
  private final int[] strides;
  private final List<Subscript> acrossLanes;

  Buffer(
      MemoryRegion region, int start, int[] extents, int slotWidth, List<Subscript> acrossLanes) {
    this.region = region;
    this.start = start;
    this.slotWidth = slotWidth;
    this.extents = extents.clone();
    this.acrossLanes = acrossLanes;
    strides = new int[extents.length];
    int stride = slotWidth;
    for (int d = extents.length - 1; d >= 0; d--) {
      strides[d] = stride;
      stride *= extents[d];
    }
  }

  MemoryRegion region() {
    return region;
  }

  /** The number of values per lane. */
  public int size() {
    return Arrays.stream(extents).reduce(1, (a, b) -> a * b);
  }

  public Address at(Subscript... subscripts) {
    return at(List.of(subscripts));
  }

  public Address at(List<Subscript> subscripts) {
    if (subscripts.size() != extents.length) {
      throw new IllegalArgumentException(subscripts + " for " + Arrays.toString(extents));
    }
    int offset = start;
    List<Subscript> terms = new ArrayList<>(acrossLanes);
    for (int d = 0; d < extents.length; d++) {
      Subscript scaled = subscripts.get(d).times(strides[d]);
      offset += scaled.offset();
      if (scaled.loop() != null) {
        terms.add(scaled.plus(-scaled.offset()));
      }
    }
    return new Address(region, start, offset, List.copyOf(terms));
  }

  /** The address of one element of a one-dimensional buffer. */
  public Address at(int position) {
    return at(Subscript.at(position));
  }

  /** The array index of a value, counted through all dimensions, for the first lane. */
  public int element(int position) {
    return start + position * slotWidth;
  }
}
