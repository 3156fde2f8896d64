package org.manyfold.observe;

import org.manyfold.crossing.StepInterpolant;
import org.manyfold.expr.Expr;
import org.manyfold.lower.CodegenContext;
import org.manyfold.simd.Buffer;
import org.manyfold.simd.Kernel;
import org.manyfold.simd.LaneGroup;
import org.manyfold.simd.Value;
import org.manyfold.study.Analysis;
import org.manyfold.study.SampleSchedule;

/** Sees the samples, and nothing between them. */
final class DiscreteMonitor implements Monitor {
  private final SampleHooks hooks;
  private final CodegenContext context;
  private final SampleHook atEnd;
  private final Buffer stopped;

  DiscreteMonitor(SampleHooks hooks, Analysis analysis) {
    this.hooks = hooks;
    context = hooks.context();
    atEnd = hooks.onDemand(SampleSchedule.at());
    stopped = context.layout().reals();
    if (analysis.stopsEarly()) {
      always()
          .builder()
          .once(
              at -> {
                Value first = at.constant(0);
                for (int number = analysis.outcomes().size(); number >= 1; number--) {
                  first =
                      at.select(
                          analysis.outcomes().get(number - 1).stop(), at.constant(number), first);
                }
                at.store(stopped, first);
              });
    }
  }

  private SampleHook always() {
    return hooks.at(SampleSchedule.every(0, 1, context.timeGrid().samples()));
  }

  @Override
  public Buffer stopped() {
    return stopped;
  }

  @Override
  public ReducedValue last(Expr e) {
    return ReducedValue.of(atEnd.probe(e), 0);
  }

  @Override
  public ReducedValue firstTime(Expr condition) {
    Buffer time = context.layout().reals();
    SampleHook hook = always();
    hook.builder()
        .once(
            at -> {
              Value known =
                  hook.seen(at).ifZero(at.constant(Double.POSITIVE_INFINITY), at.load(time));
              Value now = at.value(Expr.TIME);
              at.store(time, at.select(condition, known.ifLess(now, known, now), known));
            });
    return ReducedValue.of(time, 0);
  }

  @Override
  public WindowReductions.Total extreme(Expr e, SampleSchedule window, boolean upper) {
    Buffer best = context.layout().reals();
    SampleHook hook = hooks.at(window);
    hook.builder()
        .once(
            at ->
                at.store(
                    best,
                    hook.seen(at)
                        .ifZero(
                            at.value(e), StepInterpolant.pick(upper, at.load(best), at.value(e)))));
    return (group, lane, run, samples) -> group.get(best, 0, lane);
  }

  @Override
  public void finish() {
    atEnd.finish();
  }

  @Override
  public void takeEnd(Kernel kernel, LaneGroup group, LiveRun[] runs, long sample) {
    atEnd.take(kernel, group, runs, sample);
  }

  @Override
  public double endTime(LaneGroup group, int lane, long sample) {
    return context.timeGrid().timeOfSample(sample);
  }
}
