package org.manyfold.observe;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.manyfold.expr.Expr;
import org.manyfold.lower.Bindings;
import org.manyfold.lower.CodegenContext;
import org.manyfold.lower.ElementEmitter;
import org.manyfold.lower.Field;
import org.manyfold.lower.LoopBuilder;
import org.manyfold.simd.Buffer;
import org.manyfold.simd.Kernel;
import org.manyfold.simd.LaneGroup;
import org.manyfold.simd.Routine;
import org.manyfold.simd.Value;
import org.manyfold.study.SampleSchedule;

/** All that is done in lanes at the samples of one schedule. Common parts are computed once. */
final class SampleHook {
  private final CodegenContext context;
  private final SampleSchedule schedule;
  private final Routine routine;
  private final LoopBuilder builder;
  private final Buffer seen;
  private @Nullable Buffer mask;
  private final Map<Expr, Buffer> probes = new HashMap<>();
  private final List<Preparer> preparers = new ArrayList<>();
  private final List<Listener> listeners = new ArrayList<>();

  /** Sets shared inputs before the n-th sample of the schedule. */
  @FunctionalInterface
  interface Preparer {
    void prepare(double[] shared, long n);
  }

  /** Reads probes after the n-th sample of the schedule. */
  @FunctionalInterface
  interface Listener {
    void sampled(LaneGroup group, LiveRun[] runs, long n);
  }

  SampleHook(CodegenContext context, Bindings bindings, SampleSchedule schedule) {
    this.context = context;
    this.schedule = schedule;
    routine = context.program().newRoutine("observe");
    builder = new LoopBuilder(context, routine, bindings);
    seen = context.layout().shared();
    context.layout().label(seen, "samples seen");
  }

  SampleSchedule schedule() {
    return schedule;
  }

  LoopBuilder builder() {
    return builder;
  }

  /** How many samples of the schedule came before this one. */
  Value seen(ElementEmitter at) {
    return at.load(seen);
  }

  /**
   * An expression minus its first value in the schedule, which is kept in {@code origin}. Sums of
   * these keep their digits even if the mean is a trillion times the spread.
   */
  Value shifted(ElementEmitter at, Expr e, Buffer origin) {
    Value value = at.value(e);
    Value first = seen(at).ifZero(value, at.load(origin));
    at.store(origin, first);
    return value.minus(first);
  }

  /** Where the values of an expression stand after each sample, one after another. */
  Buffer probe(Expr e) {
    List<Expr> domain = e.free();
    Buffer buffer = probes.get(e);
    if (buffer == null) {
      Field field = context.packed(domain);
      builder.each(domain, at -> at.store(field, at.value(e)));
      buffer = field.buffer();
      context.layout().label(buffer, "sampled value");
      probes.put(e, buffer);
    }
    return buffer;
  }

  void beforeEach(Preparer preparer) {
    preparers.add(preparer);
  }

  void afterEach(Listener listener) {
    listeners.add(listener);
  }

  /** Makes what is described from now on take effect only in the lanes where a flag is 1. */
  void restrictTo(Buffer flag) {
    builder.flush();
    mask = flag;
  }

  void finish() {
    if (mask == null) {
      builder.flush();
    } else {
      builder.flushWhere(mask);
    }
  }

  double work() {
    return (routine.work() + 20.0 * listeners.size()) * schedule.count();
  }

  void take(Kernel kernel, LaneGroup group, LiveRun[] runs, long sample) {
    long n = schedule.before(sample);
    group.shared[seen.element(0)] = (double) n;
    for (int i = 0; i < preparers.size(); i++) {
      preparers.get(i).prepare(group.shared, n);
    }
    kernel.run(routine, group, context.timeGrid().parity(sample));
    for (int i = 0; i < listeners.size(); i++) {
      listeners.get(i).sampled(group, runs, n);
    }
  }
}
