package org.manyfold.solver;

import java.util.List;
import org.manyfold.crossing.PieceRule;
import org.manyfold.simd.LaneGroup;

/** Applies the {@link PieceRule}s of a model to the lanes of an {@link EventStepper}. */
final class PieceRules {
  private final List<PieceRule> rules;
  private final StepSegment segment;
  private final EventFailures failures;

  PieceRules(List<PieceRule> rules, StepSegment segment, EventFailures failures) {
    this.rules = rules;
    this.segment = segment;
    this.failures = failures;
  }

  boolean isEmpty() {
    return rules.isEmpty();
  }

  /** Before all lanes take the usual step, or begin with pieces. */
  void beginStep(LaneGroup group, double start) {
    for (PieceRule rule : rules) {
      for (int lane = 0; lane < group.live(); lane++) {
        rule.beginStep(group, lane);
        rule.open(group, lane, start);
      }
    }
  }

  /**
   * Sets the alarm of the lanes for which the usual step does not stand, so that the screen flags
   * them.
   */
  void judgeStep(LaneGroup group, double start) {
    for (PieceRule rule : rules) {
      for (int lane = 0; lane < group.live(); lane++) {
        double end = segment.stepEnd(group);
        double cut =
            Math.min(rule.close(group, lane, start, end), rule.latestEnd(group, lane, start));
        if (!(cut >= end - segment.slack(group))) {
          endBy(group, lane, Double.isNaN(cut) ? (start + end) / 2 : cut, start);
        }
      }
    }
  }

  private void endBy(LaneGroup group, int lane, double time, double start) {
    group.set(
        segment.alarm,
        0,
        lane,
        Math.min(
            group.get(segment.alarm, 0, lane), Math.max(time, start + 2 * segment.slack(group))));
  }

  /** Before the end of a lane's next piece is chosen. */
  void beginPiece(LaneGroup group, int lane) {
    double now = group.get(segment.now, 0, lane);
    for (int i = 0; i < rules.size(); i++) {
      endBy(group, lane, rules.get(i).latestEnd(group, lane, now), now);
      rules.get(i).open(group, lane, now);
    }
  }

  /** Takes the piece that a lane has tried back, if it has to end sooner. */
  void judgePiece(LaneGroup group, int lane) {
    double now = group.get(segment.now, 0, lane);
    double end = group.get(segment.end, 0, lane);
    for (int i = 0; i < rules.size(); i++) {
      double cut = rules.get(i).close(group, lane, now, end);
      if (Double.isNaN(cut)) {
        failures.collapse(group, lane, end - now);
      } else if (cut < end - segment.slack(group) && end - now > 4 * segment.slack(group)) {
        endBy(group, lane, cut, now);
        group.set(segment.valid, 0, lane, 0);
        group.set(segment.aim, 0, lane, StepSegment.NO_CROSSING);
      }
    }
  }

  void jumped(LaneGroup group, int lane) {
    for (int i = 0; i < rules.size(); i++) {
      rules.get(i).jumped(group, lane, group.get(segment.now, 0, lane));
    }
  }
}
