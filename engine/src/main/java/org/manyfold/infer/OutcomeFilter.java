package org.manyfold.infer;

import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import org.manyfold.results.Tally;

/** The realizations that have one of some outcomes. */
final class OutcomeFilter implements Serializable {
  private static final long serialVersionUID = 1;

  static final OutcomeFilter ALL = new OutcomeFilter(List.of());

  private final BitSet outcomes = new BitSet();

  /** By their numbers. With none, it passes every realization. */
  OutcomeFilter(List<Integer> given) {
    given.forEach(outcomes::set);
  }

  boolean passes(Tally tally, int row) {
    return outcomes.isEmpty() || outcomes.get(tally.outcome(row));
  }

  /** NaN for a realization that does not pass. */
  double value(Tally tally, int measure, int row) {
    return passes(tally, row) ? tally.value(measure, row) : Double.NaN;
  }
}
