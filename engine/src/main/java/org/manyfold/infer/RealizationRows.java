package org.manyfold.infer;

import org.manyfold.results.Tally;

/** The realizations of one point, which can be gone through any number of times, in order. */
@FunctionalInterface
public interface RealizationRows {
  /** Told of each realization. */
  @FunctionalInterface
  interface Visitor {
    void visit(Tally tally, int row);
  }

  void forEach(Visitor visitor);

  /** The rows of the tallies with a realization number below the limit. */
  static RealizationRows of(Iterable<Tally> tallies, long limit) {
    return visitor -> {
      for (Tally tally : tallies) {
        for (int row = 0; row < Math.min(tally.size(), limit - tally.span().from()); row++) {
          visitor.visit(tally, row);
        }
      }
    };
  }
}
