package org.manyfold.batch;

import java.util.ArrayList;
import java.util.List;
import org.manyfold.results.EncodedTally;
import org.manyfold.results.RealizationSpan;
import org.manyfold.results.Tally;

/** Joins tallies that follow one another up to a handy size, and encodes them. */
final class TallyJoiner {
  private static final int MOST_ROWS = 1 << 16;
  private static final double MOST_ROW_BYTES = 4e6;

  private final List<EncodedTally> encoded = new ArrayList<>();
  private final List<Tally> open = new ArrayList<>();
  private long rows;

  /** The realizations that one tally should have at most. */
  static long mostRows(Cost cost) {
    return (long) Math.max(cost.block(), Math.min(MOST_ROWS, MOST_ROW_BYTES / cost.rowBytes()));
  }

  void add(Tally tally, Cost cost) {
    RealizationSpan before = open.isEmpty() ? null : open.get(open.size() - 1).span();
    if (before != null
        && (!before.point().equals(tally.point())
            || before.to() != tally.span().from()
            || rows + tally.size() > mostRows(cost))) {
      close();
    }
    open.add(tally);
    rows += tally.size();
    // Averages take their room once per tally, so they are not left to pile up.
    if (open.size() * cost.spanBytes() > Batch.BYTES / 4) {
      Tally joined = Tally.join(open);
      open.clear();
      open.add(joined);
    }
  }

  private void close() {
    if (!open.isEmpty()) {
      encoded.add(EncodedTally.of(Tally.join(open)));
    }
    open.clear();
    rows = 0;
  }

  List<EncodedTally> finish() {
    close();
    return encoded;
  }
}
