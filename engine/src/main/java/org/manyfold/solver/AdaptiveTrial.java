package org.manyfold.solver;

import java.util.List;
import java.util.stream.IntStream;
import org.manyfold.delay.PieceHistory;
import org.manyfold.lower.Bindings;
import org.manyfold.lower.CodegenContext;
import org.manyfold.lower.LoopBuilder;
import org.manyfold.model.TimeGrid;
import org.manyfold.model.Variable;
import org.manyfold.simd.Buffer;
import org.manyfold.simd.Kernel;
import org.manyfold.simd.LaneGroup;
import org.manyfold.simd.Routine;
import org.manyfold.simd.Value;

/** One attempt of an embedded pair. Each starts afresh, as an event may have moved the states. */
final class AdaptiveTrial implements TrialStep {
  private final AdaptiveStepper pair;
  private final StepSizeController controller;
  private final StepSegment segment;
  private final EventFailures failures;
  private final TimeGrid timeGrid;
  private final Routine restart;

  /** The controller's own are also changed in the lanes that only wait for their neighbours. */
  private final Buffer proposed;

  private final Buffer attempts;
  private final Buffer checked;

  AdaptiveTrial(
      StepperFactory factory, AdaptiveStepper pair, StepSegment segment, EventFailures failures) {
    CodegenContext context = factory.context();
    this.pair = pair;
    this.segment = segment;
    this.failures = failures;
    controller = pair.controller;
    timeGrid = context.timeGrid();
    proposed = context.layout().reals();
    attempts = context.layout().reals();
    checked = context.layout().reals();
    restart = context.program().newRoutine("restart");
    pair.addRestart(restart, segment.now);
    factory.pieces().ifPresent(history -> addHandOver(pair, history));
  }

  private static void addHandOver(AdaptiveStepper pair, PieceHistory history) {
    LoopBuilder builder = new LoopBuilder(pair.context, pair.attempt, Bindings.NONE);
    for (Variable variable : history.remembered()) {
      builder.each(
          variable.domain(),
          at -> {
            List<Value> terms = pair.interpolant(StateComponent.of(at, variable));
            IntStream.range(0, terms.size())
                .forEach(i -> at.store(history.field(variable, i), terms.get(i)));
          });
    }
    builder.flush();
  }

  @Override
  public StateVector reached() {
    return pair.after;
  }

  @Override
  public void take(Kernel kernel, LaneGroup group, int parity) {
    group.shared[controller.target.element(0)] = Double.POSITIVE_INFINITY;
    for (int lane = 0; lane < group.live(); lane++) {
      group.set(controller.proposed, 0, lane, proposal(group, lane));
      group.set(controller.limit, 0, lane, group.get(segment.end, 0, lane));
    }
    kernel.run(restart, group, parity);
    kernel.run(pair.attempt, group, parity);
    for (int lane = segment.nextActive(group, 0);
        lane < group.live();
        lane = segment.nextActive(group, lane + 1)) {
      judge(group, lane);
    }
  }

  private double proposal(LaneGroup group, int lane) {
    double size = group.get(proposed, 0, lane);
    return size > 0 ? size : 1e-4 * timeGrid.timeOfStep(1);
  }

  private void judge(LaneGroup group, int lane) {
    boolean valid = group.get(controller.accepted, 0, lane) > 0;
    double end = group.get(controller.end, 0, lane);
    boolean whole = end == group.get(segment.end, 0, lane);
    double next = group.get(controller.proposed, 0, lane);
    // A step that an event has cut short says nothing against a longer one.
    next = valid && whole ? Math.max(next, proposal(group, lane)) : next;
    group.set(proposed, 0, lane, next);
    group.set(segment.valid, 0, lane, valid ? 1 : 0);
    // A breakpoint on the crossing ends the piece a hair early, and the landing makes up for that.
    if (!valid || group.get(segment.end, 0, lane) - end > 1e-6 * group.get(segment.size, 0, lane)) {
      group.set(segment.aim, 0, lane, StepSegment.NO_CROSSING);
    }
    segment.setEnd(group, lane, end);
    double now = group.get(segment.now, 0, lane);
    boolean hopeless = StepSizeController.hasCollapsed(next, now, end - now);
    double count = group.get(attempts, 0, lane) + (valid && whole ? 0 : 1);
    if (count >= StepSizeController.ATTEMPTS_PER_CHECK) {
      hopeless |= StepSizeController.crawls(timeGrid, now - group.get(checked, 0, lane));
      group.set(checked, 0, lane, now);
      count = 0;
    }
    group.set(attempts, 0, lane, count);
    if (hopeless) {
      failures.collapse(group, lane, next);
    }
  }

  @Override
  public double work() {
    return restart.work() + pair.attempt.work();
  }
}
