package org.manyfold.observe;

import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.manyfold.results.ByteCodec;
import org.manyfold.results.Tally;

/** One realization while it is in a lane. */
public final class LiveRun {
  private final Tally tally;
  private final long realization;
  private final @Nullable ObserverState[] observerStates;

  /** States from a checkpoint, until their observers ask for them. */
  private final Map<Integer, byte[]> saved = new HashMap<>(0);

  private long reached;

  LiveRun(Tally tally, long realization, int states) {
    this.tally = tally;
    this.realization = realization;
    this.observerStates = new ObserverState[states];
  }

  public Tally tally() {
    return tally;
  }

  /** The sample at which it ended, in order or not. */
  long reached() {
    return reached;
  }

  void end(long sample) {
    reached = sample;
  }

  public long realization() {
    return realization;
  }

  <T extends ObserverState> T observerState(int number, Class<T> type, Supplier<T> fresh) {
    ObserverState state = observerStates[number];
    if (state == null) {
      state = fresh.get();
      observerStates[number] = state;
      if (!saved.isEmpty() && saved.containsKey(number)) {
        state.restore(ByteBuffer.wrap(saved.remove(number)));
      }
    }
    return type.cast(state);
  }

  public void save(DataOutput out) throws IOException {
    for (int number = 0; number < observerStates.length; number++) {
      ObserverState state = observerStates[number];
      ByteCodec.writeBytes(
          out,
          state == null ? saved.getOrDefault(number, new byte[0]) : ByteCodec.encode(state::save));
    }
  }

  /** Into a new run. */
  public void restore(ByteBuffer in) {
    for (int number = 0; number < observerStates.length; number++) {
      byte[] state = ByteCodec.readBytes(in);
      if (state.length > 0) {
        saved.put(number, state);
      }
    }
  }
}
