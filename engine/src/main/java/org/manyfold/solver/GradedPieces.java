package org.manyfold.solver;

import org.manyfold.crossing.PieceRule;
import org.manyfold.lower.CodegenContext;
import org.manyfold.simd.Buffer;
import org.manyfold.simd.LaneGroup;

/**
 * The trapezoidal rule turns a fast transient over at each step, and hardly damps it. So after the
 * start, a jump or a solve that failed, pieces grow from the fastest time scale to the whole step.
 * Some piece then meets each scale, and all of them keep its variance.
 */
final class GradedPieces implements PieceRule {
  /** Of the time since the disturbance. A transient is then damped by about 1e-5. */
  private static final double GROWTH = 0.5;

  /** Of the step. */
  private static final double SHORTEST = 1e-10;

  /** In one step. A state that slides along a jump of its drift would take them for ever. */
  private static final int MOST_PIECES = 1_000_000;

  /** The largest entry of the Jacobian in the latest step or piece. */
  final Buffer fastestRate;

  /** Not zero where the piece is too long for Newton's method or for the tolerance. */
  final Buffer unsolved;

  private final Buffer disturbed;
  private final Buffer pieces;
  private final double step;

  GradedPieces(CodegenContext context) {
    fastestRate = context.layout().reals();
    unsolved = context.layout().reals();
    disturbed = context.layout().reals();
    pieces = context.layout().reals();
    step = context.timeGrid().timeOfStep(1);
  }

  private double shortest(double time) {
    return SHORTEST * step + 1e-12 * time;
  }

  @Override
  public void beginStep(LaneGroup group, int lane) {
    group.set(pieces, 0, lane, 0);
  }

  @Override
  public double latestEnd(LaneGroup group, int lane, double start) {
    return start
        + Math.max(
            shortest(start),
            GROWTH
                * Math.max(
                    start - group.get(disturbed, 0, lane), 1 / group.get(fastestRate, 0, lane)));
  }

  @Override
  public double close(LaneGroup group, int lane, double start, double end) {
    group.set(pieces, 0, lane, group.get(pieces, 0, lane) + 1);
    if (group.get(pieces, 0, lane) > MOST_PIECES) {
      return Double.NaN;
    }
    if (group.get(unsolved, 0, lane) == 0) {
      // The piece may have met faster rates than the one before.
      double latest = latestEnd(group, lane, start);
      return end - start > 2 * (latest - start) ? latest : NEVER;
    }
    group.set(disturbed, 0, lane, Math.max(group.get(disturbed, 0, lane), start - (end - start)));
    return end - start > shortest(start) ? (start + end) / 2 : Double.NaN;
  }

  @Override
  public void jumped(LaneGroup group, int lane, double time) {
    group.set(disturbed, 0, lane, time);
  }
}
