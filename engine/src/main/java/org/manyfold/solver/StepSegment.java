package org.manyfold.solver;

import java.util.List;
import java.util.function.Function;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.lower.CodegenContext;
import org.manyfold.simd.Buffer;
import org.manyfold.simd.LaneGroup;
import org.manyfold.simd.MemoryLayout;

/** The memory of the piece of a step that each lane is taking. A flag is 0 or 1. */
final class StepSegment {
  static final Expr SIZE = Expr.named(Op.STORED, "length of the piece", List.of());

  /** The values of {@link #aim}. */
  static final double NO_CROSSING = 0;

  /** The piece should end where a condition that has a slope turns true. */
  static final double SMOOTH = 1;

  /** The same for a condition that white noise shakes. */
  static final double ROUGH = 2;

  /** The values of {@link #doubt}, which is 0 if there is none. */
  static final double OVERFLOWED = 1;

  /** A condition that has just fired let go, and holds again at the end of the piece. */
  static final double RETURNED = 2;

  /** The same, where the piece is too short to take the margin beyond its rounding. */
  static final double UNRESOLVED = 3;

  /** The same in all lanes. */
  final Buffer stepEnd;

  /** Times that differ by less count as one instant. */
  final Buffer slack;

  final Buffer now;
  final Buffer end;
  final Buffer size;

  /** Flags a lane that has not reached the end of its step. */
  final Buffer active;

  /** Not zero if the usual step has made any lane active, or one beyond the live ones. */
  final Buffer anyActive;

  /** Flags a lane that has just moved on, and whose events are looked at. */
  final Buffer accepted;

  /** Flags a piece whose error is within the tolerance. */
  final Buffer valid;

  final Buffer aim;

  /**
   * How often the piece was drawn again, as another crossing came before the one that it aims at.
   */
  final Buffer redraws;

  /** Flags a piece whose end was moved onto the crossing that it aimed at. */
  final Buffer landed;

  /** The shares of the piece after which the first crossing of each kind comes, or infinity. */
  final Buffer firstSmooth;

  final Buffer firstRough;
  final Buffer doubt;

  /** Flags a piece that ends beyond a boundary at which it did not aim. */
  final Buffer overshot;

  /** The size of all that the conditions compare which turned true in the piece, at its end. */
  final Buffer crossed;

  /** The next time at which an event is scheduled or a hold ends. */
  final Buffer alarm;

  /** Flags a lane whose step starts at a firing, and has to be looked at closely. */
  final Buffer wary;

  StepSegment(CodegenContext context) {
    MemoryLayout layout = context.layout();
    Function<String, Buffer> perLane = label -> layout.labelling(label, layout::reals);
    stepEnd = layout.labelling("end of the step", layout::shared);
    slack = layout.shared();
    size = context.reserveSingle(SIZE);
    now = perLane.apply("start of the piece");
    end = perLane.apply("end of the piece");
    active = perLane.apply("active");
    anyActive = layout.foldedReals();
    accepted = perLane.apply("accepted");
    valid = perLane.apply("valid");
    aim = perLane.apply("aim");
    landed = perLane.apply("landed");
    redraws = perLane.apply("redraws");
    firstSmooth = perLane.apply("first smooth crossing");
    firstRough = perLane.apply("first rough crossing");
    doubt = perLane.apply("doubt");
    overshot = perLane.apply("overshot");
    crossed = perLane.apply("crossed");
    alarm = perLane.apply("alarm");
    wary = perLane.apply("wary");
  }

  double stepEnd(LaneGroup group) {
    return group.shared[stepEnd.element(0)];
  }

  double slack(LaneGroup group) {
    return group.shared[slack.element(0)];
  }

  /** Where a piece has to end at the latest. */
  double deadline(LaneGroup group, int lane) {
    double next = group.get(alarm, 0, lane);
    return next < stepEnd(group) - slack(group) ? next : stepEnd(group);
  }

  /** Ends a piece at a time, or at its deadline if that is sooner or the same instant. */
  void endBy(LaneGroup group, int lane, double time) {
    double deadline = deadline(group, lane);
    setEnd(group, lane, time < deadline - slack(group) ? time : deadline);
  }

  void setEnd(LaneGroup group, int lane, double time) {
    group.set(end, 0, lane, time);
    group.set(size, 0, lane, time - group.get(now, 0, lane));
  }

  /** The first active lane from this one on, or the number of live lanes. */
  int nextActive(LaneGroup group, int from) {
    return group.nextPositive(active, 0, from);
  }
}
