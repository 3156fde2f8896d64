package org.manyfold.crossing;

import org.manyfold.simd.LaneGroup;

/** A reason besides events to take a step in pieces. It is asked of one lane at a time. */
public interface PieceRule {
  /** The end of a piece that needs none. */
  double NEVER = Double.POSITIVE_INFINITY;

  /** Before a step of the grid is first tried. */
  default void beginStep(LaneGroup group, int lane) {}

  /** The latest end of a piece, as far as that is known before it is tried. */
  double latestEnd(LaneGroup group, int lane, double start);

  /** Before a step or a piece is tried. It replaces all that were tried from that time on. */
  default void open(LaneGroup group, int lane, double start) {}

  /**
   * Afterwards: the earlier time at which it has to end, {@link #NEVER}, or NaN to give the lane
   * up.
   */
  double close(LaneGroup group, int lane, double start, double end);

  /** An event has fired, or its hold has ended. */
  void jumped(LaneGroup group, int lane, double time);
}
