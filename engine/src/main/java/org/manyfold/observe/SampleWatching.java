package org.manyfold.observe;

import org.manyfold.expr.Expr;
import org.manyfold.lanes.Buffer;
import org.manyfold.lanes.Group;
import org.manyfold.lanes.Kernel;
import org.manyfold.lanes.Value;
import org.manyfold.lower.Build;
import org.manyfold.study.Analysis;
import org.manyfold.study.Schedule;

/** Sees the samples, and nothing between them. */
final class SampleWatching implements Watching {
  private final Looks looks;
  private final Build build;
  private final Look atEnd;
  private final Buffer stopped;

  SampleWatching(Looks looks, Analysis analysis) {
    this.looks = looks;
    build = looks.build();
    atEnd = looks.onDemand(Schedule.at());
    stopped = build.layout().reals();
    if (analysis.stopsEarly()) {
      always()
          .stage()
          .once(
              site -> {
                Value first = site.constant(0);
                for (int number = analysis.outcomes().size(); number >= 1; number--) {
                  first =
                      site.select(
                          analysis.outcomes().get(number - 1).stop(), site.constant(number), first);
                }
                site.store(stopped, first);
              });
    }
  }

  private Look always() {
    return looks.at(Schedule.every(0, 1, build.clock().samples()));
  }

  @Override
  public Buffer stopped() {
    return stopped;
  }

  @Override
  public Watch last(Expr e) {
    return Watch.reading(atEnd.probe(e), 0);
  }

  @Override
  public Watch firstTime(Expr condition) {
    Buffer time = build.layout().reals();
    Look look = always();
    look.stage()
        .once(
            site -> {
              Value known =
                  look.seen(site).ifZero(site.constant(Double.POSITIVE_INFINITY), site.load(time));
              Value now = site.value(Expr.TIME);
              site.store(time, site.select(condition, known.ifLess(now, known, now), known));
            });
    return Watch.reading(time, 0);
  }

  @Override
  public WindowWatches.Total extreme(Expr e, Schedule window, boolean upper) {
    Buffer best = build.layout().reals();
    Look look = looks.at(window);
    look.stage()
        .once(
            site ->
                site.store(
                    best,
                    look.seen(site)
                        .ifZero(
                            site.value(e), StepPath.pick(upper, site.load(best), site.value(e)))));
    return (group, lane, run, samples) -> group.get(best, 0, lane);
  }

  @Override
  public void finish() {
    atEnd.finish();
  }

  @Override
  public void takeEnd(Kernel kernel, Group group, Run[] runs, long sample) {
    atEnd.take(kernel, group, runs, sample);
  }

  @Override
  public double endTime(Group group, int lane, long sample) {
    return build.clock().timeOfSample(sample);
  }
}
