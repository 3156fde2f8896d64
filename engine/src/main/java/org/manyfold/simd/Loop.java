package org.manyfold.simd;

/**
 * A counter of generated code, from 0 to {@code count - 1}.
 *
 * @param variable its Java name
 */
public record Loop(String variable, int count, boolean descending) {
  /** Not a loop but an argument of every routine: the number of steps taken, modulo 2. */
  public static final Loop PARITY = new Loop("parity", 2, false);

  public static Loop over(int depth, int count) {
    return new Loop("i" + depth, count, false);
  }

  public Loop reversed() {
    return new Loop(variable, count, !descending);
  }
}
