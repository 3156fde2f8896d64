package org.manyfold.simulate;

import org.manyfold.results.ByteCodec;

/** Ends work that was asked to pause, with the state from which it can go on. */
public final class Suspension extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final byte[] state;

  public Suspension(ByteCodec.Content state) {
    super(null, null, false, false);
    this.state = ByteCodec.encode(state);
  }

  public byte[] state() {
    return state;
  }
}
