package org.manyfold.simd;

/** The stretch of a slightly longer array that is in use. It slides to stay on a cache line. */
final class AlignedWindow {
  private final Object[] holder;
  private final int length;
  private int start;

  /** Takes a new array of doubles or longs, which has {@link CacheLines#ELEMENTS} to spare. */
  AlignedWindow(Object array, int length) {
    holder = new Object[] {array};
    this.length = length;
    start = CacheLines.firstAligned(holder);
  }

  int start() {
    return start;
  }

  int length() {
    return length;
  }

  void align() {
    slideTo(CacheLines.firstAligned(holder));
  }

  void slideTo(int newStart) {
    if (newStart != start) {
      System.arraycopy(holder[0], start, holder[0], newStart, length);
      start = newStart;
    }
  }
}
