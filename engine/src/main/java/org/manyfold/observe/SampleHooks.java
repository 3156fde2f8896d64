package org.manyfold.observe;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.lower.Bindings;
import org.manyfold.lower.CodegenContext;
import org.manyfold.model.TimeGrid;
import org.manyfold.simd.Buffer;
import org.manyfold.simd.Value;
import org.manyfold.study.SampleSchedule;

/** The hooks of a program, one per schedule, in the order in which they are taken. */
final class SampleHooks {
  private final CodegenContext context;
  private final List<SampleHook> ordered = new ArrayList<>();
  private final Map<SampleSchedule, SampleHook> bySchedule = new HashMap<>();
  private final Map<Expr, Buffer> windowMeans = new HashMap<>();
  private final Bindings bindings;
  private int observerStates;

  SampleHooks(CodegenContext context, Bindings sampled, List<Expr> windows) {
    this.context = context;
    bindings = withWindowMeans(sampled);
    // Inner windows come first, each in a hook of its own, so that later ones see them completed.
    windows.forEach(this::addWindowMean);
  }

  Bindings withWindowMeans(Bindings inputs) {
    return inputs.with(
        Op.WINDOW_MEAN, (at, leaf) -> at.load(requireNonNull(windowMeans.get(leaf))));
  }

  private void addWindowMean(Expr window) {
    TimeGrid timeGrid = context.timeGrid();
    long length = timeGrid.sampleUpTo(context.point().value(window.arg(1)));
    Buffer sum = context.layout().reals();
    Buffer mean = context.layout().reals();
    Buffer position = context.layout().shared();
    SampleHook hook = separate(SampleSchedule.every(0, 1, timeGrid.samples()));
    hook.beforeEach((shared, n) -> shared[position.element(0)] = (double) (n % length));
    hook.builder()
        .once(
            at -> {
              Value total = at.load(sum).plus(at.value(window.arg(0)));
              Value completed =
                  hook.seen(at)
                      .ifZero(at.constant(Double.NaN), total.over(at.constant((double) length)));
              at.store(mean, at.load(position).ifZero(completed, at.load(mean)));
              at.store(sum, at.load(position).ifZero(at.constant(0), total));
            });
    windowMeans.put(window, mean);
  }

  CodegenContext context() {
    return context;
  }

  Bindings bindings() {
    return bindings;
  }

  SampleHook at(SampleSchedule schedule) {
    return bySchedule.computeIfAbsent(schedule, this::separate);
  }

  private SampleHook separate(SampleSchedule schedule) {
    return add(onDemand(schedule));
  }

  /** Adds a hook that was made elsewhere. */
  SampleHook add(SampleHook hook) {
    ordered.add(hook);
    return hook;
  }

  /** A hook that the caller takes and finishes by itself. */
  SampleHook onDemand(SampleSchedule schedule) {
    return new SampleHook(context, bindings, schedule);
  }

  /** Reserves a place in every run for what an observer keeps outside the lanes. */
  int newObserverState() {
    return observerStates++;
  }

  int observerStates() {
    return observerStates;
  }

  List<SampleHook> ordered() {
    return ordered;
  }
}
