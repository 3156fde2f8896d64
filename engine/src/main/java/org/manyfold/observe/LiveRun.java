package org.manyfold.observe;

import java.util.function.Supplier;
import org.manyfold.results.Tally;

/** One realization while it is in a lane. */
public final class LiveRun {
  private final Tally tally;
  private final long realization;
  private final Object[] observerStates;
  private long reached;

  LiveRun(Tally tally, long realization, int notebooks) {
    this.tally = tally;
    this.realization = realization;
    this.observerStates = new Object[notebooks];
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

  <T> T observerState(int number, Class<T> type, Supplier<T> fresh) {
    if (observerStates[number] == null) {
      observerStates[number] = fresh.get();
    }
    return type.cast(observerStates[number]);
  }
}
