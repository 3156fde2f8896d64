package org.manyfold.solver;

import org.manyfold.lower.CodegenContext;
import org.manyfold.noise.SegmentNoise;
import org.manyfold.simd.Buffer;
import org.manyfold.simd.LaneGroup;

/**
 * Decides in each lane how long the next piece of a step is, and whether it stands. A piece in
 * which a condition turns true is taken again, up to the crossing.
 */
final class SegmentControl {
  private static final double NEVER = Double.POSITIVE_INFINITY;

  /**
   * A piece that overflows is halved down to this share of the step, as an event may come first.
   */
  private static final double SHORTEST_HALF = 0x1p-20;

  /**
   * Where every step has many crossings, about one in so many is accepted without its condition.
   */
  private static final int MOST_REDRAWS = 256;

  /**
   * Of a piece that is taken again. A stiff scheme's lines put a crossing far too early on a path
   * that turns.
   */
  private static final double LEAST_SHARE = 0.125;

  private final StepSegment segment;
  private final SegmentNoise noise;
  private final EventFailures failures;
  private final double step;

  private final boolean stiff;

  /**
   * How far a landing may move the end of a piece, as a share of the one that found the crossing.
   */
  private final double reach;

  /** Where the next piece ends at the latest, and where the last one that was taken back did. */
  private final Buffer limit;

  private final Buffer bracket;
  private final Buffer pieces;
  private final Buffer crossedBefore;

  SegmentControl(
      CodegenContext context, StepSegment segment, SegmentNoise noise, EventFailures failures) {
    this.segment = segment;
    this.noise = noise;
    this.failures = failures;
    step = context.timeGrid().timeOfStep(1);
    stiff = context.model().scheme().isStiff();
    // A landing is a step of Euler's, and errs by the square of its length.
    reach = context.model().scheme().isAdaptive() || stiff ? 1e-5 : 0.05;
    limit = context.layout().reals();
    bracket = context.layout().reals();
    pieces = context.layout().reals();
    crossedBefore = context.layout().reals();
  }

  void beginStep(LaneGroup group, int lane, double start) {
    group.set(segment.now, 0, lane, start);
    group.set(segment.aim, 0, lane, StepSegment.NO_CROSSING);
    group.set(limit, 0, lane, NEVER);
    group.set(pieces, 0, lane, 0);
    group.set(noise.usedUp, 0, lane, 0);
    failures.beginStep(group, lane);
  }

  void plan(LaneGroup group, int lane) {
    double earliest = group.get(segment.now, 0, lane) + segment.slack(group);
    segment.endBy(group, lane, Math.max(earliest, group.get(limit, 0, lane)));
    group.set(segment.landed, 0, lane, 0);
    // The first piece has to find the crossing that the whole step showed.
    group.set(
        noise.variates,
        0,
        lane,
        group.get(pieces, 0, lane) == 0 ? SegmentNoise.OF_STEP : SegmentNoise.OWN);
    group.set(pieces, 0, lane, 1);
  }

  /** Whether the crossing that a piece aims at is near enough, at a distance from its end. */
  boolean canLand(LaneGroup group, int lane, double distance) {
    if (group.get(segment.aim, 0, lane) != StepSegment.SMOOTH) {
      return group.get(segment.aim, 0, lane) == StepSegment.ROUGH;
    }
    double now = group.get(segment.now, 0, lane);
    double time = group.get(segment.end, 0, lane) + distance;
    return Math.abs(distance)
            <= Math.max(
                reach * (group.get(bracket, 0, lane) - now), (stiff ? 5 : 2) * segment.slack(group))
        && now < time
        && time <= segment.deadline(group, lane) + segment.slack(group);
  }

  void judge(LaneGroup group, int lane) {
    if (group.get(segment.valid, 0, lane) == 0) {
      return;
    }
    double aim = group.get(segment.aim, 0, lane);
    double doubt = group.get(segment.doubt, 0, lane);
    double size = group.get(segment.size, 0, lane);
    double smooth = group.get(segment.firstSmooth, 0, lane);
    boolean divisible = size > 4 * segment.slack(group);
    boolean landed = group.get(segment.landed, 0, lane) > 0;
    double redraws = group.get(segment.redraws, 0, lane);
    if (aim == StepSegment.ROUGH
        && group.get(segment.firstRough, 0, lane) <= 1
        && redraws < MOST_REDRAWS
        && (differs(group, lane) || redraws == 0)) {
      // This crossing is known to be the first, so the way to it is drawn on that condition.
      group.set(segment.redraws, 0, lane, redraws + 1);
      return;
    }
    group.set(segment.redraws, 0, lane, 0);
    if (aim == StepSegment.ROUGH
        && group.get(segment.firstRough, 0, lane) < 1
        && group.get(segment.overshot, 0, lane) > 0
        && divisible) {
      retry(group, lane, group.get(segment.firstRough, 0, lane), StepSegment.ROUGH);
    } else if (aim == StepSegment.ROUGH) {
      group.set(noise.variates, 0, lane, SegmentNoise.NONE);
      group.set(noise.usedUp, 0, lane, 1);
      accept(group, lane, NEVER);
    } else if (doubt >= StepSegment.RETURNED
        && (doubt == StepSegment.UNRESOLVED || !divisible)
        && (group.get(limit, 0, lane) < NEVER || size > SHORTEST_HALF * step)) {
      // A piece that a neighbouring event has made this short proves nothing.
      failures.pileUp(group, lane);
    } else if (divisible
        && (doubt == StepSegment.RETURNED
            || (doubt == StepSegment.OVERFLOWED && size > SHORTEST_HALF * step))) {
      retry(group, lane, 0.5, StepSegment.NO_CROSSING);
    } else if (smooth <= 1 && !landed && (divisible || (stiff && aim == StepSegment.NO_CROSSING))) {
      // After a miss, only an estimate that shortens the piece a little is trusted.
      boolean trusted = aim == StepSegment.NO_CROSSING || (0.5 < smooth && smooth < 1 - reach / 2);
      // Near the slack only the estimate itself leaves a piece that can land.
      double least = stiff && size > 1000 * segment.slack(group) ? LEAST_SHARE : 0;
      retry(group, lane, trusted ? Math.max(smooth, least) : 0.5, StepSegment.SMOOTH);
    } else if (group.get(segment.firstRough, 0, lane) <= 1) {
      retry(group, lane, group.get(segment.firstRough, 0, lane), StepSegment.ROUGH);
    } else {
      double end = group.get(segment.end, 0, lane);
      double kept = group.get(limit, 0, lane);
      boolean fellShort = aim == StepSegment.SMOOTH && !landed;
      accept(
          group,
          lane,
          fellShort
              ? (end + group.get(bracket, 0, lane)) / 2
              : landed || end >= kept - segment.slack(group) ? NEVER : kept);
    }
  }

  /** Conditions that share their noise end in the same place however often it is drawn. */
  private boolean differs(LaneGroup group, int lane) {
    double now = group.get(segment.crossed, 0, lane);
    double before = group.get(crossedBefore, 0, lane);
    group.set(crossedBefore, 0, lane, now);
    return Math.abs(now - before) > 1e-9 * Math.abs(now);
  }

  private void retry(LaneGroup group, int lane, double share, double aim) {
    group.set(bracket, 0, lane, group.get(segment.end, 0, lane));
    group.set(
        limit, 0, lane, group.get(segment.now, 0, lane) + share * group.get(segment.size, 0, lane));
    group.set(segment.aim, 0, lane, aim);
    failures.retried(group, lane);
  }

  private void accept(LaneGroup group, int lane, double nextLimit) {
    group.set(segment.now, 0, lane, group.get(segment.end, 0, lane));
    group.set(segment.accepted, 0, lane, 1);
    group.set(segment.aim, 0, lane, StepSegment.NO_CROSSING);
    group.set(limit, 0, lane, nextLimit);
  }
}
