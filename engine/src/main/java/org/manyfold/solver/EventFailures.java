package org.manyfold.solver;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.manyfold.input.Numbers;
import org.manyfold.lower.CodegenContext;
import org.manyfold.lower.ElementEmitter;
import org.manyfold.model.Event;
import org.manyfold.model.Model;
import org.manyfold.model.TimeGrid;
import org.manyfold.simd.Buffer;
import org.manyfold.simd.LaneGroup;
import org.manyfold.simd.MemoryLayout;
import org.manyfold.simd.Value;

/**
 * Ends the lanes whose events cannot go on, and says why. It sees to it that none runs for ever.
 */
final class EventFailures {
  /** In one step, besides ten for each element of an event. */
  private static final int MOST_FIRINGS = 100_000;

  /** Firings and retries while time all but stands still, besides two for each element. */
  private static final int MOST_STALLS = 1000;

  /** The share of a step that counts as progress. */
  private static final double PROGRESS = 1e-7;

  /** The number of a reason, from 1; 0 while all is well. */
  final Buffer code;

  private final StepSegment segment;
  private final Model model;
  private final TimeGrid timeGrid;
  private final double elements;
  private final List<UnaryOperator<String>> reasons = new ArrayList<>();
  private final Buffer time;
  private final Buffer collapsedTo;
  private final Buffer firings;
  private final Buffer stalls;
  private final Buffer stalledSince;

  /** The number of the last event that a condition fired. */
  private final Buffer culprit;

  EventFailures(CodegenContext context, StepSegment segment) {
    this.segment = segment;
    model = context.model();
    timeGrid = context.timeGrid();
    elements = model.events().stream().mapToDouble(event -> context.elements(event.domain())).sum();
    MemoryLayout layout = context.layout();
    code = layout.reals();
    time = layout.reals();
    collapsedTo = layout.reals();
    firings = layout.reals();
    stalls = layout.reals();
    stalledSince = layout.reals();
    culprit = layout.reals();
    for (Event event : model.events()) {
      register(
          at ->
              "the firings of "
                  + event.name()
                  + " pile up at t = "
                  + at
                  + ", ever closer together. End the run before that with a stop rule, part the"
                  + " thresholds that switch back and forth, or let set make the condition false");
      register(
          at ->
              event.name()
                  + " fires more than "
                  + Numbers.count(MOST_FIRINGS)
                  + " times in the step at t = "
                  + at
                  + ", so its firings pile up. If the model explodes, add a stop rule; else use a"
                  + " smaller time.step");
    }
  }

  /** Returns the code of a reason, which is made from the time. */
  int register(UnaryOperator<String> reason) {
    reasons.add(reason);
    return reasons.size();
  }

  /** Describes a failure of the lanes in which a flag is 1, unless they have failed before. */
  void flag(ElementEmitter at, Value flag, int reason) {
    at.gather(code, (known, own) -> known.ifZero(own, known), flag.times(reason));
  }

  void beginStep(LaneGroup group, int lane) {
    group.set(firings, 0, lane, 0);
  }

  void fired(LaneGroup group, int lane, int event) {
    if (model.events().get(event).trigger() == Event.Trigger.WHEN) {
      group.set(culprit, 0, lane, event);
      retried(group, lane);
    }
    if (increased(group, lane, firings) > MOST_FIRINGS + 10 * elements) {
      fail(group, lane, 2 * event + 2);
    }
  }

  void retried(LaneGroup group, int lane) {
    double now = group.get(segment.now, 0, lane);
    if (now - group.get(stalledSince, 0, lane)
        > Math.max(PROGRESS * timeGrid.timeOfStep(1), MOST_STALLS * segment.slack(group))) {
      group.set(stalledSince, 0, lane, now);
      group.set(stalls, 0, lane, 0);
    }
    if (increased(group, lane, stalls) > MOST_STALLS + 2 * elements) {
      pileUp(group, lane);
    }
  }

  private static double increased(LaneGroup group, int lane, Buffer counter) {
    group.set(counter, 0, lane, group.get(counter, 0, lane) + 1);
    return group.get(counter, 0, lane);
  }

  static int pileUpCode(int event) {
    return 2 * event + 1;
  }

  void pileUp(LaneGroup group, int lane) {
    fail(group, lane, pileUpCode((int) group.get(culprit, 0, lane)));
  }

  void collapse(LaneGroup group, int lane, double step) {
    group.set(collapsedTo, 0, lane, Math.max(step, Double.MIN_NORMAL));
    fail(group, lane, 1);
  }

  private void fail(LaneGroup group, int lane, int reason) {
    group.set(code, 0, lane, reason);
    retire(group, lane);
  }

  /** Takes a lane out of the step if it has failed, and returns whether it has. */
  boolean retire(LaneGroup group, int lane) {
    if (!hasFailed(group, lane)) {
      return false;
    }
    group.set(time, 0, lane, group.get(segment.now, 0, lane));
    group.set(segment.active, 0, lane, 0);
    group.set(segment.accepted, 0, lane, 0);
    return true;
  }

  boolean hasFailed(LaneGroup group, int lane) {
    return group.get(code, 0, lane) != 0;
  }

  @Nullable SolverFailure of(LaneGroup group, int lane) {
    if (!hasFailed(group, lane)) {
      return null;
    }
    double when = group.get(time, 0, lane);
    double step = group.get(collapsedTo, 0, lane);
    return step > 0
        ? StepSizeController.collapse(timeGrid, when, step)
        : new SolverFailure(
            when,
            reasons
                .get((int) group.get(code, 0, lane) - 1)
                .apply(Numbers.rounded(timeGrid.clock(when), 8)),
            true);
  }
}
