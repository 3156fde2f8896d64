package org.manyfold.simd;

/** The arrays that generated code works on. */
public enum MemoryRegion {
  /** Doubles, one per lane. */
  REALS("reals"),
  /** Longs, one per lane. */
  BITS("bits"),
  /** Doubles that are the same for every lane, such as the time. */
  SHARED("shared");

  final String array;

  MemoryRegion(String array) {
    this.array = array;
  }
}
