package org.manyfold.observe;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.expr.Scope;
import org.manyfold.lanes.Buffer;
import org.manyfold.lanes.Group;
import org.manyfold.lanes.Kernel;
import org.manyfold.lanes.Value;
import org.manyfold.lower.Build;
import org.manyfold.lower.Inputs;
import org.manyfold.model.Clock;
import org.manyfold.results.Tally;
import org.manyfold.study.Analysis;
import org.manyfold.study.Outcome;
import org.manyfold.study.Recording;
import org.manyfold.study.Schedule;

/** Everything that looks at the realizations of a block, and turns an ended one into results. */
public final class Observers {
  private final Analysis analysis;
  private final Clock clock;
  private final Looks looks;
  private final Look atEnd;
  private final Verdicts verdicts;
  private final Map<Expr, Watch> watches = new HashMap<>();
  private final List<Recorder> recorders = new ArrayList<>();
  private final int diverged;

  public Observers(Build build, Inputs sampled, Analysis analysis, @Nullable Tap tap) {
    this.analysis = analysis;
    clock = build.clock();
    diverged = analysis.outcomeNumber(Outcome.DIVERGED);
    looks = new Looks(build, sampled, analysis.find(Op.WINDOW_MEAN));
    atEnd = looks.onDemand(Schedule.at());
    analysis.find(Op.WATCH).forEach(watch -> watches.put(watch, watch(build, watch)));
    for (Recording record : analysis.records()) {
      recorders.add(Recorders.create(looks, record, recorders.size()));
    }
    if (tap != null) {
      tap.attach(looks);
    }
    looks.ordered().forEach(Look::finish);
    atEnd.finish();
    verdicts = new Verdicts(looks, analysis.outcomes());
  }

  private Watch watch(Build build, Expr watch) {
    Expr e = watch.arg(0);
    return switch (watch.name()) {
      case "final" -> read(atEnd.probe(e), 0);
      case "at" -> {
        long sample = clock.sampleUpTo(build.point().value(watch.arg(1)));
        yield read(looks.at(Schedule.at(sample)).probe(e), sample);
      }
      case "first_time" -> firstTime(build, e);
      default -> WindowWatches.create(looks, watch);
    };
  }

  private static Watch read(Buffer buffer, long sample) {
    return (group, lane, run, lastSample) ->
        lastSample < sample ? Double.NaN : group.get(buffer, 0, lane);
  }

  private Watch firstTime(Build build, Expr condition) {
    Buffer time = build.layout().reals();
    Look look = looks.at(Schedule.every(0, 1, clock.samples()));
    look.stage()
        .once(
            site -> {
              Value known =
                  look.seen(site).ifZero(site.constant(Double.POSITIVE_INFINITY), site.load(time));
              Value now = site.value(Expr.TIME);
              site.store(time, site.select(condition, known.ifLess(now, known, now), known));
            });
    return read(time, 0);
  }

  public Run newRun(Tally tally, long realization) {
    return new Run(tally, realization, looks.notebooks());
  }

  /** Instructions per realization that runs to the end. */
  public double work() {
    return verdicts.work() + looks.ordered().stream().mapToDouble(Look::work).sum();
  }

  /** The first sample, from this one on, at which anything looks. */
  public long next(long sample) {
    long next = Math.min(clock.samples(), verdicts.next(sample));
    List<Look> all = looks.ordered();
    for (int i = 0; i < all.size(); i++) {
      next = Math.min(next, all.get(i).schedule().next(sample));
    }
    return next;
  }

  /** Takes a sample, and clears the place in {@code runs} of each realization that ends at it. */
  public boolean take(Kernel kernel, Group group, Run[] runs, long sample) {
    List<Look> all = looks.ordered();
    for (int i = 0; i < all.size(); i++) {
      if (all.get(i).schedule().next(sample) == sample) {
        all.get(i).take(kernel, group, runs, sample);
      }
    }
    boolean last = sample == clock.samples();
    if (!verdicts.take(kernel, group, runs, sample, last)) {
      return false;
    }
    atEnd.take(kernel, group, runs, sample);
    for (int lane = 0; lane < group.live(); lane++) {
      int stop = verdicts.stop(group, lane);
      boolean ends = last || stop >= 0;
      if (verdicts.isPoisoned(group, lane) && (ends || verdicts.isCheckDue(sample))) {
        abandon(
            runs,
            lane,
            sample,
            diverged,
            clock.timeOfSample(sample),
            "a state is no longer a finite number");
      } else if (ends) {
        finish(group, lane, runs, sample, stop);
      }
    }
    return true;
  }

  /** Ends a realization that could not be moved on from a sample. */
  public void fail(Run[] runs, int lane, long lastSample, double time, String reason) {
    abandon(runs, lane, lastSample, analysis.outcomeNumber(Outcome.FAILED), time, reason);
  }

  private void abandon(Run[] runs, int lane, long sample, int outcome, double time, String reason) {
    Run run = runs[lane];
    run.tally().abandon(run.realization(), outcome, time, reason);
    recorders.forEach(recorder -> recorder.finish(run, sample, false));
    runs[lane] = null;
  }

  private void finish(Group group, int lane, Run[] runs, long sample, int stop) {
    Run run = runs[lane];
    Tally tally = run.tally();
    Scope scope =
        (leaf, inner) -> {
          if (leaf.op() != Op.WATCH) {
            return tally.point().value((int) leaf.value());
          }
          double value = requireNonNull(watches.get(leaf)).value(group, lane, run, sample);
          return Double.isFinite(value) ? value : Double.NaN;
        };
    int outcome = stop >= 0 ? stop : analysis.outcomes().size();
    for (int number = 0; number < outcome && sample == clock.samples(); number++) {
      if (Scope.holds(scope.value(analysis.outcomes().get(number).end()))) {
        outcome = number;
      }
    }
    tally.end(run.realization(), outcome, clock.timeOfSample(sample));
    for (int number = 0; number < analysis.measures().size(); number++) {
      tally.measure(run.realization(), number, scope.value(analysis.measures().get(number).expr()));
    }
    for (int number = 0; number < recorders.size(); number++) {
      recorders.get(number).finish(run, sample, true);
    }
    runs[lane] = null;
  }
}
