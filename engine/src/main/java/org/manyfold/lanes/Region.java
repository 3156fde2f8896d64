package org.manyfold.lanes;

/** The arrays that generated code works on. */
public enum Region {
  /** Doubles, one per lane. */
  REALS("m"),
  /** Longs, one per lane. */
  BITS("r"),
  /** Doubles that are the same for every lane, such as the time. */
  SHARED("u");

  final String array;

  Region(String array) {
    this.array = array;
  }
}
