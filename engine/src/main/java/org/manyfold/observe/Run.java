package org.manyfold.observe;

import java.util.function.Supplier;
import org.manyfold.results.Tally;

/** One realization while it is in a lane. */
public final class Run {
  private final Tally tally;
  private final long realization;
  private final Object[] notebooks;
  private long reached;

  Run(Tally tally, long realization, int notebooks) {
    this.tally = tally;
    this.realization = realization;
    this.notebooks = new Object[notebooks];
  }

  Tally tally() {
    return tally;
  }

  /** The sample at which it ended, in order or not. */
  long reached() {
    return reached;
  }

  void end(long sample) {
    reached = sample;
  }

  long realization() {
    return realization;
  }

  <T> T notebook(int number, Class<T> type, Supplier<T> fresh) {
    if (notebooks[number] == null) {
      notebooks[number] = fresh.get();
    }
    return type.cast(notebooks[number]);
  }
}
