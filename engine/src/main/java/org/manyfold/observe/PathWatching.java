package org.manyfold.observe;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.lanes.Buffer;
import org.manyfold.lanes.Group;
import org.manyfold.lanes.Kernel;
import org.manyfold.lanes.Value;
import org.manyfold.lower.Build;
import org.manyfold.lower.Site;
import org.manyfold.study.Analysis;
import org.manyfold.study.Schedule;

/** Sees the whole path. A run that meets a stop rule ends within the step, at the crossing. */
final class PathWatching implements Watching {
  private final Looks looks;
  private final Build build;
  private final Analysis analysis;
  private final Look atEnd;
  private final Buffer stopped;
  private final @Nullable StopPoint stop;

  /** What is to be done at every step, after the stop rules. */
  private final List<Follower> followers = new ArrayList<>();

  /** Takes part of a step, up to a share of it: 1 unless the run stops. */
  @FunctionalInterface
  private interface Follower {
    void follow(Site site, Value seen, StepPath path, Passages passages, Value share);
  }

  /** What is to be done where a run stops. */
  private final List<Consumer<Site>> closers = new ArrayList<>();

  PathWatching(Looks looks, Analysis analysis) {
    this.looks = looks;
    this.analysis = analysis;
    build = looks.build();
    stopped = build.layout().reals();
    stop = analysis.stopsEarly() ? new StopPoint(looks) : null;
    atEnd = stop == null ? looks.onDemand(Schedule.at()) : stop.look();
  }

  @Override
  public Buffer stopped() {
    return stopped;
  }

  private Value timeAt(Site site, Value share) {
    return share.plus(-1).fma(site.value(build.model().timing().step()), site.value(Expr.TIME));
  }

  /** Conditions in it are judged just beyond the crossing, so that what stopped the run holds. */
  private Expr atStop(Expr e) {
    return stop == null ? e : stop.judgedBeyond(e);
  }

  @Override
  public Watch last(Expr e) {
    Buffer value = build.layout().reals();
    Expr judged = atStop(e);
    closers.add(site -> site.store(value, site.value(judged)));
    return Watch.reading(value, 0);
  }

  @Override
  public Watch firstTime(Expr condition) {
    Buffer time = build.layout().reals();
    followers.add(
        (site, seen, path, passages, share) -> {
          Value known = seen.ifZero(site.constant(Double.POSITIVE_INFINITY), site.load(time));
          Value enter = passages.of(condition).enter();
          site.store(time, enter.ifAtMost(share, known.min(timeAt(site, enter)), known));
        });
    if (stop != null) {
      Expr judged = atStop(condition);
      closers.add(
          site ->
              site.store(
                  time,
                  site.select(
                      judged, site.load(time).min(site.value(Expr.TIME)), site.load(time))));
    }
    return Watch.reading(time, 0);
  }

  @Override
  public WindowWatches.Total extreme(Expr e, Schedule window, boolean upper) {
    Buffer best = build.layout().reals();
    Buffer open = build.layout().reals();
    double first = (double) window.sample(0);
    followers.add(
        (site, seen, path, passages, share) -> {
          Value whole =
              Op.LOGICAL.contains(e.op())
                  ? passages
                      .of(upper ? e : Expr.of(Op.NOT, e))
                      .enter()
                      .ifAtMost(share, site.constant(upper ? 1 : 0), site.constant(upper ? 0 : 1))
                  : site.pass().latest(stopped.at()).ifZero(path.extreme(e, upper), path.before(e));
          Value inside =
              seen.ifLess(first + (double) window.count(), site.constant(1), site.constant(0));
          Value kept = site.load(best);
          site.store(
              best,
              inside.ifZero(
                  kept,
                  site.constant(first).ifLess(seen, StepPath.pick(upper, kept, whole), whole)));
          site.store(open, inside.times(site.pass().latest(stopped.at())));
        });
    if (stop != null) {
      Expr judged = atStop(e);
      closers.add(
          site ->
              site.store(
                  best,
                  site.load(open)
                      .ifZero(
                          site.load(best),
                          StepPath.pick(upper, site.load(best), site.value(judged)))));
    }
    return (group, lane, run, samples) -> group.get(best, 0, lane);
  }

  @Override
  public void finish() {
    if (stop != null || !followers.isEmpty()) {
      Look look = looks.at(Schedule.every(0, 1, build.clock().samples()));
      look.stage().once(site -> follow(site, look));
    }
    closers.forEach(atEnd.stage()::once);
    atEnd.finish();
  }

  private void follow(Site site, Look look) {
    StepPath path = new StepPath(build, site);
    Passages passages = new Passages(site, path, look.seen(site));
    Value share = site.constant(1);
    Value first = site.constant(0);
    Value margin = site.constant(0);
    for (int number = analysis.outcomes().size(); number >= 1; number--) {
      Expr rule = analysis.outcomes().get(number - 1).stop();
      if (!rule.is(0)) {
        Passages.Passage passage = passages.of(rule);
        first = passage.enter().ifAtMost(share, site.constant(number), first);
        margin = passage.enter().ifAtMost(share, passage.margin(), margin);
        share = passage.enter().min(share);
      }
    }
    site.store(stopped, first);
    if (stop != null) {
      stop.locate(look, site, share, margin, passages.margins());
    }
    for (Follower follower : followers) {
      follower.follow(site, look.seen(site), path, passages, share);
    }
  }

  @Override
  public void takeEnd(Kernel kernel, Group group, Run[] runs, long sample) {
    if (stop != null) {
      stop.take(kernel, group, sample);
    }
    atEnd.take(kernel, group, runs, sample);
  }

  @Override
  public double endTime(Group group, int lane, long sample) {
    return stop == null ? build.clock().timeOfSample(sample) : stop.time(group, lane);
  }
}
