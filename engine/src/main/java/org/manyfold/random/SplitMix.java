package org.manyfold.random;

/** SplitMix64 (Steele, Lea and Flood 2014) at any position, without an object to allocate. */
final class SplitMix {
  private static final long GOLDEN_RATIO = 0x9e3779b97f4a7c15L;

  private SplitMix() {}

  /** For each seed, a bijection of the position. */
  static long word(long seed, long position) {
    long z = seed + position * GOLDEN_RATIO;
    z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }
}
