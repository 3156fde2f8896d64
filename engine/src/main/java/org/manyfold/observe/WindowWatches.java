package org.manyfold.observe;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Reduction;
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

  private final Looks looks;
  private final Build build;
  private final Expr node;

  WindowWatches(Looks looks, Expr node) {
    this.looks = looks;
    this.node = node;
    build = looks.build();
  }

  private double setting(int argument) {
    return build.point().value(node.arg(argument));
  }

  private Schedule window() {
    return Schedule.window(build.clock(), setting(1), setting(2));
  }

  Watch mean() {
    return overWindow(mean(build, looks.at(window()), node.arg(0)));
  }

  Watch covariance() {
    return overWindow(covariance(build, looks.at(window()), node.arg(0), node.arg(3)));
  }

  Watch extreme(Watching watching, boolean upper) {
    return overWindow(watching.extreme(node.arg(0), window(), upper));
  }

  Watch cycle(boolean loops) {
    return overWindow(Cycles.watch(looks, looks.at(window()), node.arg(0), loops));
  }

  Watch periodogram() {
    return overWindow(
        new Periodogram(
            build,
            looks.at(window()),
            node.arg(0),
            setting(3),
            (int) setting(4),
            Reduction.isTapered(node)));
  }

  /** A window with no stated end ends with the run; any other has to be complete. */
  private Watch overWindow(Total total) {
    Schedule window = window();
    long fewest =
        Reduction.of(node).isSpectral() || Double.isFinite(setting(2)) ? window.count() : 1;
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
