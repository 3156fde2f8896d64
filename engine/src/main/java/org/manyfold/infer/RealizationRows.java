package org.manyfold.infer;

import org.manyfold.results.RealizationSpan;
import org.manyfold.results.Reduction;
import org.manyfold.results.Results;
import org.manyfold.results.Tally;

/** Some realizations of one point, which can be gone through any number of times. */
public record RealizationRows(Results results, RealizationSpan span) {
  /** Told of each realization. */
  @FunctionalInterface
  public interface Visitor {
    void visit(Tally tally, int row);
  }

  /** In order and in this JVM, so for few of them. */
  public void forEach(Visitor visitor) {
    for (Tally tally : results.tallies(span, Tally.Detail.ROWS)) {
      for (int row = tally.firstRow(span); row < tally.endRow(span); row++) {
        visitor.visit(tally, row);
      }
    }
  }

  public <R extends Reduction<R>> R reduce(R empty) {
    return results.reduce(span, empty);
  }
}
