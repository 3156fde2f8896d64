package org.manyfold.observe;

import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.manyfold.results.ByteCodec;

/** What an observer keeps for one run outside its lane. A checkpoint has to hold all of it. */
interface ObserverState {
  void save(DataOutput out) throws IOException;

  /** Into a fresh state. */
  void restore(ByteBuffer in);

  /** A fixed number of values. */
  final class Values implements ObserverState {
    final double[] all;

    Values(int count) {
      all = new double[count];
    }

    @Override
    public void save(DataOutput out) throws IOException {
      ByteCodec.writeDoubles(out, all);
    }

    @Override
    public void restore(ByteBuffer in) {
      System.arraycopy(ByteCodec.readDoubles(in), 0, all, 0, all.length);
    }
  }
}
