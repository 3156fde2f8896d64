package org.manyfold.observe;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.manyfold.expr.Expr;
import org.manyfold.lanes.Buffer;
import org.manyfold.lanes.Group;
import org.manyfold.lanes.Layout;
import org.manyfold.lanes.Value;
import org.manyfold.lower.Build;
import org.manyfold.study.Schedule;

/** The watches that accumulate over a window of samples, in lanes. */
final class WindowWatches {
  /** Gives the number from what has been accumulated over some samples. */
  @FunctionalInterface
  interface Total {
    double value(Group group, int lane, Run run, long samples);
  }

  private WindowWatches() {}

  static Watch create(Looks looks, Watching watching, Expr watch) {
    Build build = looks.build();
    double to = build.point().value(watch.arg(2));
    Schedule window = Schedule.window(build.clock(), build.point().value(watch.arg(1)), to);

    Expr e = watch.arg(0);
    boolean spectral = watch.name().equals("power") || watch.name().equals("background");
    Total total =
        switch (watch.name()) {
          case "time_mean" -> mean(build, looks.at(window), e);
          case "time_cov" -> covariance(build, looks.at(window), e, watch.arg(3));
          case "time_min", "time_max" ->
              watching.extreme(e, window, watch.name().equals("time_max"));
          case "loops", "period" ->
              Cycles.watch(looks, looks.at(window), e, watch.name().equals("loops"));
          default ->
              new Periodogram(
                  build,
                  looks.at(window),
                  e,
                  build.point().value(watch.arg(3)),
                  (int) build.point().value(watch.arg(4)),
                  watch.args().size() > 5);
        };
    // A window with no stated end ends with the run; any other has to be complete.
    long fewest = spectral || Double.isFinite(to) ? window.count() : 1;
    return (group, lane, run, lastSample) -> {
      long samples = window.before(lastSample + 1);
      return samples < fewest ? Double.NaN : total.value(group, lane, run, samples);
    };
  }

  private static Total mean(Build build, Look look, Expr e) {
    Buffer origin = build.layout().reals();
    Buffer sum = build.layout().reals();
    look.stage().once(site -> site.store(sum, site.load(sum).plus(look.shifted(site, e, origin))));
    return (group, lane, run, samples) ->
        group.get(origin, 0, lane) + group.get(sum, 0, lane) / samples;
  }

  /** Welford's update, on values shifted by their first. */
  private static Total covariance(Build build, Look look, Expr first, Expr second) {
    Layout layout = build.layout();
    Buffer products = layout.reals();
    Map<Expr, List<Buffer>> originAndMean = new HashMap<>();
    Stream.of(first, second)
        .forEach(
            e ->
                originAndMean.computeIfAbsent(
                    e, unused -> List.of(layout.reals(), layout.reals())));
    look.stage()
        .once(
            site -> {
              Value weight = site.constant(1).over(look.seen(site).plus(1));
              Function<Expr, Value> deviation =
                  e -> {
                    List<Buffer> kept = requireNonNull(originAndMean.get(e));
                    Value change = look.shifted(site, e, kept.get(0)).minus(site.load(kept.get(1)));
                    site.store(kept.get(1), change.fma(weight, site.load(kept.get(1))));
                    return change;
                  };
              site.store(
                  products,
                  deviation
                      .apply(first)
                      .times(deviation.apply(second))
                      .fma(look.seen(site).times(weight), site.load(products)));
            });
    return (group, lane, run, samples) ->
        samples < 2 ? Double.NaN : group.get(products, 0, lane) / samples;
  }
}
