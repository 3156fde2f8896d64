package org.manyfold.observe;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.lanes.Buffer;
import org.manyfold.lanes.Value;
import org.manyfold.lower.Build;
import org.manyfold.lower.Inputs;
import org.manyfold.model.Clock;
import org.manyfold.study.Schedule;

/** The looks of a program, one per schedule, in the order in which they are taken. */
final class Looks {
  private final Build build;
  private final List<Look> ordered = new ArrayList<>();
  private final Map<Schedule, Look> bySchedule = new HashMap<>();
  private final Map<Expr, Buffer> windowMeans = new HashMap<>();
  private final Inputs inputs;
  private int notebooks;

  Looks(Build build, Inputs sampled, List<Expr> windows) {
    this.build = build;
    inputs =
        sampled.with(
            Op.WINDOW_MEAN, (site, leaf) -> site.load(requireNonNull(windowMeans.get(leaf))));
    // Inner windows come first, each in a look of its own, so that later ones see them completed.
    windows.forEach(this::addWindowMean);
  }

  private void addWindowMean(Expr window) {
    Clock clock = build.clock();
    long length = clock.sampleUpTo(build.point().value(window.arg(1)));
    Buffer sum = build.layout().reals();
    Buffer mean = build.layout().reals();
    Buffer position = build.layout().shared();
    Look look = separate(Schedule.every(0, 1, clock.samples()));
    look.beforeEach((shared, n) -> shared[position.element(0)] = (double) (n % length));
    look.stage()
        .once(
            site -> {
              Value total = site.load(sum).plus(site.value(window.arg(0)));
              Value completed =
                  look.seen(site)
                      .ifZero(
                          site.constant(Double.NaN), total.over(site.constant((double) length)));
              site.store(mean, site.load(position).ifZero(completed, site.load(mean)));
              site.store(sum, site.load(position).ifZero(site.constant(0), total));
            });
    windowMeans.put(window, mean);
  }

  Build build() {
    return build;
  }

  Inputs inputs() {
    return inputs;
  }

  Look at(Schedule schedule) {
    return bySchedule.computeIfAbsent(schedule, this::separate);
  }

  private Look separate(Schedule schedule) {
    Look look = onDemand(schedule);
    ordered.add(look);
    return look;
  }

  /** A look that the caller takes and finishes by itself. */
  Look onDemand(Schedule schedule) {
    return new Look(build, inputs, schedule);
  }

  /** Reserves a place in every run for what an observer keeps outside the lanes. */
  int newNotebook() {
    return notebooks++;
  }

  int notebooks() {
    return notebooks;
  }

  List<Look> ordered() {
    return ordered;
  }
}
