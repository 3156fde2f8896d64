package org.manyfold.observe;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.expr.Reduction;
import org.manyfold.expr.Scope;
import org.manyfold.kernel.Failure;
import org.manyfold.lanes.Group;
import org.manyfold.lanes.Kernel;
import org.manyfold.lower.Build;
import org.manyfold.lower.Inputs;
import org.manyfold.model.Clock;
import org.manyfold.model.Revision;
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
  private final Watching watching;
  private final boolean explains;
  private final List<Casualty> casualties = new ArrayList<>();

  private final Verdicts verdicts;
  private final Map<Expr, Watch> watches = new HashMap<>();
  private final List<Recorder> recorders = new ArrayList<>();
  private final int diverged;

  public Observers(Build build, Inputs sampled, Analysis analysis, @Nullable Tap tap) {
    this.analysis = analysis;
    clock = build.clock();
    diverged = analysis.outcomeNumber(Outcome.DIVERGED);
    looks = new Looks(build, sampled, analysis.find(Op.WINDOW_MEAN));
    explains = build.model().has(Revision.ABORTED_RUNS_KEPT);
    watching =
        build.model().watchesPath()
            ? new PathWatching(looks, analysis)
            : new SampleWatching(looks, analysis);
    analysis.find(Op.WATCH).forEach(watch -> watches.put(watch, watch(build, watch)));
    for (Recording record : analysis.records()) {
      recorders.add(Recorders.create(looks, record, recorders.size()));
    }
    if (tap != null) {
      tap.attach(looks);
    }
    watching.finish();
    looks.ordered().forEach(Look::finish);
    verdicts = new Verdicts(looks, watching.stopped(), analysis.stopsEarly());
  }

  private Watch watch(Build build, Expr watch) {
    Expr e = watch.arg(0);
    WindowWatches windows = new WindowWatches(looks, watch);
    return switch (Reduction.of(watch)) {
      case FINAL -> watching.last(e);
      case AT -> {
        long sample = clock.sampleUpTo(build.point().value(watch.arg(1)));
        yield Watch.reading(looks.at(Schedule.at(sample)).probe(e), sample);
      }
      case FIRST_TIME -> watching.firstTime(e);
      case TIME_MEAN -> windows.mean();
      case TIME_MIN -> windows.extreme(watching, false);
      case TIME_MAX -> windows.extreme(watching, true);
      case TIME_COV -> windows.covariance();
      case LOOPS -> windows.cycle(true);
      case PERIOD -> windows.cycle(false);
      case POWER, BACKGROUND -> windows.periodogram();
    };
  }

  /** The sample by which a reduction can have its value. */
  private long settledBy(Build build, Expr watch) {
    return switch (Reduction.of(watch)) {
      case FINAL -> Schedule.NEVER;
      case FIRST_TIME -> 0;
      case AT -> clock.sampleUpTo(build.point().value(watch.arg(1)));
      case TIME_MEAN, TIME_MIN, TIME_MAX, TIME_COV, LOOPS, PERIOD, POWER, BACKGROUND ->
          clock.sampleUpTo(build.point().value(watch.arg(2)));
    };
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
    watching.takeEnd(kernel, group, runs, sample);
    for (int lane = 0; lane < group.live(); lane++) {
      int stop = verdicts.stop(group, lane);
      boolean ends = last || stop >= 0;
      if (verdicts.isPoisoned(group, lane) && (ends || verdicts.isCheckDue(sample))) {
        runs[lane].end(sample);
        abandon(
            group,
            runs,
            lane,
            verdicts.lastCheck(sample),
            sample,
            diverged,
            new Failure(clock.timeOfSample(sample), "a state is no longer a finite number"));
      } else if (ends) {
        finish(group, lane, runs, sample, stop);
      }
    }
    return true;
  }

  /** Ends a realization that could not be moved on from one sample to another. */
  public void fail(Group group, Run[] runs, int lane, long from, long to, Failure failure) {
    runs[lane].end(from);
    abandon(group, runs, lane, from, to, analysis.outcomeNumber(Outcome.FAILED), failure);
  }

  /** Keeps what was settled while the run was known to be healthy. */
  private void abandon(
      Group group, Run[] runs, int lane, long healthy, long lost, int outcome, Failure failure) {
    Run run = runs[lane];
    run.tally().abandon(run.realization(), outcome, failure.time(), failure.reason());
    if (explains) {
      casualties.add(new Casualty(run.tally(), run.realization(), lost));
      Scope scope = scope(group, lane, run, healthy);
      Predicate<Expr> known =
          watch ->
              settledBy(looks.build(), watch) <= healthy
                  && (Reduction.of(watch) == Reduction.FIRST_TIME
                      ? scope.value(watch) <= clock.timeOfSample(healthy)
                      : !Double.isNaN(scope.value(watch)));
      for (int number = 0; number < analysis.measures().size(); number++) {
        Expr measure = analysis.measures().get(number).expr();
        if (measure.contains(Op.WATCH) && measure.find(Op.WATCH).stream().allMatch(known)) {
          run.tally().measure(run.realization(), number, scope.value(measure));
        }
      }
    }
    recorders.forEach(recorder -> recorder.finish(run, healthy, false));
    runs[lane] = null;
  }

  /** The runs whose end wants explaining, since the last call. */
  public List<Casualty> takeCasualties() {
    List<Casualty> taken = List.copyOf(casualties);
    casualties.clear();
    return taken;
  }

  private Scope scope(Group group, int lane, Run run, long sample) {
    return (leaf, inner) -> {
      if (leaf.op() != Op.WATCH) {
        return run.tally().point().value((int) leaf.value());
      }
      double value = requireNonNull(watches.get(leaf)).value(group, lane, run, sample);
      return Double.isFinite(value) ? value : Double.NaN;
    };
  }

  private void finish(Group group, int lane, Run[] runs, long sample, int stop) {
    Run run = runs[lane];
    Tally tally = run.tally();
    Scope scope = scope(group, lane, run, sample);
    run.end(sample);
    int outcome = stop >= 0 ? stop : analysis.outcomes().size();
    for (int number = 0; number < outcome && sample == clock.samples(); number++) {
      if (Scope.holds(scope.value(analysis.outcomes().get(number).end()))) {
        outcome = number;
      }
    }
    tally.end(run.realization(), outcome, watching.endTime(group, lane, sample));
    for (int number = 0; number < analysis.measures().size(); number++) {
      tally.measure(run.realization(), number, scope.value(analysis.measures().get(number).expr()));
    }
    for (int number = 0; number < recorders.size(); number++) {
      recorders.get(number).finish(run, sample, true);
    }
    runs[lane] = null;
  }
}
