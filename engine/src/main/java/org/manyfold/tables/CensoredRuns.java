package org.manyfold.tables;

import org.manyfold.results.Reduction;
import org.manyfold.results.Tally;

/** How many realizations ended before a survival record did, and before its condition held. */
final class CensoredRuns implements Reduction<CensoredRuns> {
  private static final long serialVersionUID = 1;

  private final int record;
  private long count;

  CensoredRuns(int record) {
    this.record = record;
  }

  long count() {
    return count;
  }

  @Override
  public void add(Tally tally, int from, int to) {
    tally
        .traces()
        .forEach(
            (trace, end) -> {
              long row = trace.realization() - tally.span().from();
              count += trace.record() == record && from <= row && row < to && end[1] == 0 ? 1 : 0;
            });
  }

  @Override
  public void append(CensoredRuns later) {
    count += later.count;
  }

  @Override
  public Tally.Detail detail() {
    return Tally.Detail.TRACES;
  }
}
