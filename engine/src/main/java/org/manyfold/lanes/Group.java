package org.manyfold.lanes;

/** The memory of the lanes that generated code advances together. */
public final class Group {
  public final double[] reals;
  public final long[] bits;
  public final double[] shared;
  private final int lanes;
  private final int width;
  private int live;

  public Group(Layout layout, double[] shared) {
    reals = new double[Math.toIntExact(layout.length(Region.REALS))];
    bits = new long[Math.toIntExact(layout.length(Region.BITS))];
    this.shared = shared;
    lanes = layout.lanes();
    width = layout.width();
  }

  /** The lanes in use, which are always the first ones. */
  public int live() {
    return live;
  }

  public void setLive(int count) {
    live = count;
  }

  /** The vectors that hold a live lane. */
  public int vectors() {
    return (live + width - 1) / width;
  }

  public double get(Buffer buffer, int position, int lane) {
    return reals[buffer.element(position) + lane];
  }

  public void set(Buffer buffer, int position, int lane, double value) {
    reals[buffer.element(position) + lane] = value;
  }

  /** Copies everything that a lane holds into a lane of this group. */
  public void copyLane(Group source, int from, int to) {
    for (int slot = Layout.PADDING; slot < reals.length; slot += lanes) {
      reals[slot + to] = source.reals[slot + from];
    }
    for (int slot = Layout.PADDING; slot < bits.length; slot += lanes) {
      bits[slot + to] = source.bits[slot + from];
    }
  }
}
