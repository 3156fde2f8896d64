package org.manyfold.lanes;

/**
 * Scalar code for rare values. After the innermost loop that stored them, generated code looks for
 * numbers that exceed the limit in size, and calls {@code owner.mend(double[] values, int from, int
 * count)} on the stretches that may hold one.
 */
public record Mender(double limit, Class<?> owner) {
  /**
   * The search has a method of its own, as a call inside a loop drives vectors out of registers.
   */
  private static final String SEARCH =
      """
        static long NAME_find(double[] m, int from, int to) {
          long found = 0;
          for (int i = from; i < to; i += 4 * WIDTH) {
            found += found + (BEYOND(0).or(BEYOND(1)).or(BEYOND(2).or(BEYOND(3))).anyTrue() ? 1 : 0);
          }
          return found;
        }
        static void NAME(double[] m, int from, int count) {
          int end = from + count - count % (4 * WIDTH);
          for (int i = from; i < end; i += 64 * 4 * WIDTH) {
            int to = Math.min(end, i + 64 * 4 * WIDTH);
            for (long found = NAME_find(m, i, to); found != 0; found &= found - 1) {
              OWNER.mend(m, to - (1 + Long.numberOfTrailingZeros(found)) * 4 * WIDTH, 4 * WIDTH);
            }
          }
          OWNER.mend(m, end, from + count - end);
        }
      """;

  private static final String BEYOND =
      "DoubleVector.fromArray(DOUBLES, m, i + $1 * WIDTH).lanewise(VectorOperators.ABS)"
          + ".compare(VectorOperators.GT, DoubleVector.broadcast(DOUBLES, LIMIT))";

  /** The method that takes the memory, the first element and a count. */
  String method(int width) {
    return width == 1 ? owner.getName() + ".mend" : "mend" + owner.getSimpleName();
  }

  /** What a class needs for that method. */
  String source(int width) {
    return width == 1
        ? ""
        : SEARCH
            .replaceAll("BEYOND\\((\\d)\\)", BEYOND)
            .replace("WIDTH", Integer.toString(width))
            .replace("LIMIT", Double.toString(limit))
            .replace("NAME", method(width))
            .replace("OWNER", owner.getName());
  }
}
