package org.manyfold.observe;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.manyfold.crossing.CrossingFinder;
import org.manyfold.crossing.StepInterpolant;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.lower.Bindings;
import org.manyfold.lower.CodegenContext;
import org.manyfold.lower.ElementEmitter;
import org.manyfold.simd.Buffer;
import org.manyfold.simd.Kernel;
import org.manyfold.simd.LaneGroup;
import org.manyfold.simd.Value;
import org.manyfold.solver.PathSegments;
import org.manyfold.study.Analysis;
import org.manyfold.study.SampleSchedule;

/** Sees the whole path. A run that meets a stop rule ends within the step, at the crossing. */
final class ContinuousMonitor implements Monitor {
  private final SampleHooks hooks;
  private final CodegenContext context;
  private final Analysis analysis;
  private final SampleHook atEnd;
  private final Buffer stopped;
  private final @Nullable StopLocator stop;

  /** What is to be done at every step, after the stop rules. */
  private final List<StepObserver> stepObservers = new ArrayList<>();

  /** Takes part of a step, up to a share of it: 1 unless the run stops. */
  @FunctionalInterface
  private interface StepObserver {
    void observe(
        ElementEmitter at, Value seen, StepInterpolant path, CrossingFinder crossings, Value share);
  }

  /** What is to be done where a run stops. */
  private final List<Consumer<ElementEmitter>> atStop = new ArrayList<>();

  /** Where events cut the steps, it is shown each piece in turn. */
  private final @Nullable PathSegments segments;

  private final Bindings inputs;

  ContinuousMonitor(SampleHooks hooks, Analysis analysis, @Nullable PathSegments segments) {
    this.segments = segments;
    this.hooks = hooks;
    this.analysis = analysis;
    context = segments == null ? hooks.context() : segments.context();
    inputs = segments == null ? hooks.bindings() : hooks.withWindowMeans(segments.inputs());
    stopped = context.layout().reals();
    stop = analysis.stopsEarly() ? new StopLocator(context, inputs) : null;
    atEnd = stop == null ? hooks.onDemand(SampleSchedule.at()) : stop.hook();
  }

  @Override
  public Buffer stopped() {
    return stopped;
  }

  private Value timeAt(ElementEmitter at, Value share) {
    return share.plus(-1).fma(at.value(context.model().timing().step()), at.value(Expr.TIME));
  }

  /** Conditions in it are judged just beyond the crossing, so that what stopped the run holds. */
  private Expr atStop(Expr e) {
    return stop == null ? e : stop.judgedBeyond(e);
  }

  @Override
  public ReducedValue last(Expr e) {
    Buffer value = context.layout().reals();
    Expr judged = atStop(e);
    atStop.add(at -> at.store(value, at.value(judged)));
    return ReducedValue.of(value, 0);
  }

  @Override
  public ReducedValue firstTime(Expr condition) {
    Buffer time = context.layout().reals();
    stepObservers.add(
        (at, seen, path, crossings, share) -> {
          Value known = seen.ifZero(at.constant(Double.POSITIVE_INFINITY), at.load(time));
          Value enter = crossings.of(condition).enter();
          at.store(time, enter.ifAtMost(share, known.min(timeAt(at, enter)), known));
        });
    if (stop != null) {
      Expr judged = atStop(condition);
      atStop.add(
          at ->
              at.store(
                  time, at.select(judged, at.load(time).min(at.value(Expr.TIME)), at.load(time))));
    }
    return ReducedValue.of(time, 0);
  }

  @Override
  public WindowReductions.Total extreme(Expr e, SampleSchedule window, boolean upper) {
    Buffer best = context.layout().reals();
    Buffer open = context.layout().reals();
    double first = (double) window.sample(0);
    stepObservers.add(
        (at, seen, path, crossings, share) -> {
          Value whole =
              Op.LOGICAL.contains(e.op())
                  ? crossings
                      .of(upper ? e : Expr.of(Op.NOT, e))
                      .enter()
                      .ifAtMost(share, at.constant(upper ? 1 : 0), at.constant(upper ? 0 : 1))
                  : at.nest()
                      .latest(stopped.at())
                      .ifZero(unlessJump(at, path.extreme(e, upper), at.value(e)), path.before(e));
          Value inside =
              seen.ifLess(first + (double) window.count(), at.constant(1), at.constant(0));
          Value kept = at.load(best);
          at.store(
              best,
              inside.ifZero(
                  kept,
                  seen.ifLess(
                      first,
                      at.constant(upper ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY),
                      StepInterpolant.pick(upper, kept, whole))));
          at.store(open, inside.times(at.nest().latest(stopped.at())));
        });
    if (stop != null) {
      Expr judged = atStop(e);
      atStop.add(
          at ->
              at.store(
                  best,
                  at.load(open)
                      .ifZero(
                          at.load(best),
                          StepInterpolant.pick(upper, at.load(best), at.value(judged)))));
    }
    return (group, lane, run, samples) -> group.get(best, 0, lane);
  }

  @Override
  public void finish() {
    if (stop != null || !stepObservers.isEmpty()) {
      SampleSchedule always = SampleSchedule.every(0, 1, context.timeGrid().samples());
      SampleHook hook = segments == null ? hooks.at(always) : followSegments(segments, always);
      hook.builder().once(at -> follow(at, hook));
    }
    atStop.forEach(atEnd.builder()::once);
    atEnd.finish();
  }

  /** The hook runs within steps too. A lane that has stopped keeps what was seen until then. */
  private SampleHook followSegments(PathSegments pieces, SampleSchedule always) {
    SampleHook hook = hooks.add(new SampleHook(context, inputs, always));
    Buffer watched = context.layout().reals();
    Buffer withinStep = context.layout().shared();
    hook.builder()
        .once(
            at ->
                at.store(
                    watched,
                    at.load(stopped)
                        .ifZero(
                            at.load(withinStep).ifZero(at.constant(1), at.load(pieces.fresh())),
                            at.constant(0))));
    hook.restrictTo(watched);
    if (stop != null) {
      atEnd.restrictTo(watched);
    }
    LiveRun[] noRuns = {};
    pieces.listen(
        (kernel, group, sample) -> {
          group.shared[withinStep.element(0)] = 1;
          hook.take(kernel, group, noRuns, sample);
          group.shared[withinStep.element(0)] = 0;
          if (group.anyPositive(stopped)) {
            takeEnd(kernel, group, noRuns, sample);
          }
        });
    return hook;
  }

  /** A jump is a piece of no length, and passes through nothing on its way. */
  private Value unlessJump(ElementEmitter at, Value usual, Value atJump) {
    return segments == null
        ? usual
        : at.value(context.model().timing().step()).ifZero(atJump, usual);
  }

  private void follow(ElementEmitter at, SampleHook hook) {
    StepInterpolant path =
        new StepInterpolant(context.model(), at, new RememberedStart(context, at)::of);
    CrossingFinder crossings =
        new CrossingFinder(at, path, unlessJump(at, hook.seen(at), at.constant(0)));
    Value share = at.constant(1);
    Value first = at.constant(0);
    Value margin = at.constant(0);
    for (int number = analysis.outcomes().size(); number >= 1; number--) {
      Expr rule = analysis.outcomes().get(number - 1).stop();
      if (!rule.is(0)) {
        CrossingFinder.Passage passage = crossings.of(rule);
        first = passage.enter().ifAtMost(share, at.constant(number), first);
        margin = passage.enter().ifAtMost(share, passage.margin(), margin);
        share = passage.enter().min(share);
      }
    }
    at.store(stopped, first);
    if (stop != null) {
      stop.locate(hook, at, share, margin, crossings.margins());
    }
    for (StepObserver follower : stepObservers) {
      follower.observe(at, hook.seen(at), path, crossings, share);
    }
  }

  @Override
  public void takeEnd(Kernel kernel, LaneGroup group, LiveRun[] runs, long sample) {
    if (stop != null) {
      stop.take(kernel, group, sample);
    }
    atEnd.take(kernel, group, runs, sample);
  }

  @Override
  public double endTime(LaneGroup group, int lane, long sample) {
    return stop == null ? context.timeGrid().timeOfSample(sample) : stop.time(group, lane);
  }
}
