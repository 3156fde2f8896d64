package org.manyfold.observe;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.manyfold.expr.Expr;
import org.manyfold.lanes.Buffer;
import org.manyfold.lanes.Group;
import org.manyfold.lanes.Kernel;
import org.manyfold.lanes.Routine;
import org.manyfold.lanes.Value;
import org.manyfold.lower.Build;
import org.manyfold.lower.Field;
import org.manyfold.lower.Inputs;
import org.manyfold.lower.Site;
import org.manyfold.lower.Stage;
import org.manyfold.study.Schedule;

/** All that is done in lanes at the samples of one schedule. Common parts are computed once. */
final class Look {
  private final Build build;
  private final Schedule schedule;
  private final Routine routine;
  private final Stage stage;
  private final Buffer seen;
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
    void sampled(Group group, Run[] runs, long n);
  }

  Look(Build build, Inputs inputs, Schedule schedule) {
    this.build = build;
    this.schedule = schedule;
    routine = build.program().newRoutine("observe");
    stage = new Stage(build, routine, inputs);
    seen = build.layout().shared();
    build.layout().label(seen, "samples seen");
  }

  Schedule schedule() {
    return schedule;
  }

  Stage stage() {
    return stage;
  }

  /** How many samples of the schedule came before this one. */
  Value seen(Site site) {
    return site.load(seen);
  }

  /**
   * An expression minus its first value in the schedule, which is kept in {@code origin}. Sums of
   * these keep their digits even if the mean is a trillion times the spread.
   */
  Value shifted(Site site, Expr e, Buffer origin) {
    Value value = site.value(e);
    Value first = seen(site).ifZero(value, site.load(origin));
    site.store(origin, first);
    return value.minus(first);
  }

  /** Where the values of an expression stand after each sample, one after another. */
  Buffer probe(Expr e) {
    List<Expr> domain = e.free();
    Buffer buffer = probes.get(e);
    if (buffer == null) {
      Field field = build.packed(domain);
      stage.each(domain, site -> site.store(field, site.value(e)));
      buffer = field.buffer();
      build.layout().label(buffer, "sampled value");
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

  void finish() {
    stage.flush();
  }

  double work() {
    return (routine.work() + 20.0 * listeners.size()) * schedule.count();
  }

  void take(Kernel kernel, Group group, Run[] runs, long sample) {
    long n = schedule.before(sample);
    group.shared[seen.element(0)] = (double) n;
    for (int i = 0; i < preparers.size(); i++) {
      preparers.get(i).prepare(group.shared, n);
    }
    kernel.run(routine, group, build.clock().parity(sample));
    for (int i = 0; i < listeners.size(); i++) {
      listeners.get(i).sampled(group, runs, n);
    }
  }
}
