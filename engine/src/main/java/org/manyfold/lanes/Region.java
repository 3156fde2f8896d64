package org.manyfold.lanes;

/** The arrays that generated code works on. */
public enum Region {
  /** Doubles, one per lane. */
  REALS("reals"),
  /** Longs, one per lane. */
  BITS("bits"),
  /** Doubles that are the same for every lane, such as the time. */
  SHARED("shared");

  final String array;

  Region(String array) {
    this.array = array;
  }
}
