package org.manyfold.results;

import java.io.Serializable;

/**
 * One pass over the realizations of a point, which may be cut into ranges that run elsewhere. Each
 * range fills a copy of the empty reduction, and the result does not depend on the cuts.
 */
public interface Reduction<R extends Reduction<R>> extends Serializable {
  /** Ranges start at multiples of this realization number. */
  long RANGE = 1 << 20;

  /** Takes the rows from {@code from} up to {@code to}. Tallies come in order. */
  void add(Tally tally, int from, int to);

  /** Takes in the range that follows. */
  void append(R later);

  default Tally.Detail detail() {
    return Tally.Detail.ROWS;
  }

  /** False if it has to see all rows itself. */
  default boolean isDivisible() {
    return true;
  }
}
