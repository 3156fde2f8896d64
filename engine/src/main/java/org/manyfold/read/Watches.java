package org.manyfold.read;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.input.Entry;
import org.manyfold.input.Numbers;
import org.manyfold.model.Clock;
import org.manyfold.model.Tangent;
import org.manyfold.model.Variable;
import org.manyfold.study.Schedule;

/**
 * The functions that make one number from the samples of a realization. A watch over a window has
 * the arguments: expression, from, to, and then any of its own. Those of a spectral one are the
 * frequency, the bins, and a 1 if it has Hann's window.
 */
final class Watches {
  private static final int MOST_BINS = 256;

  private Watches() {}

  static void addTo(Map<String, Function<Call, Expr>> all) {
    all.put("window_mean", Watches::windowMean);
    Map<String, Function<Call, Expr>> watches = new LinkedHashMap<>();
    watches.put("final", call -> last(call.takes("e").sampled("e")));
    watches.put(
        "at", call -> at(call, call.takes("e", "time").sampled("e"), call.constant("time")));
    watches.put(
        "first_time",
        call ->
            Expr.named(
                Op.WATCH, "first_time", List.of(call.takes("condition").sampled("condition"))));
    for (String name : List.of("time_mean", "time_min", "time_max", "loops", "period")) {
      watches.put(name, call -> windowed(name, call.takes("e", "from?", "to?"), call.sampled("e")));
    }
    watches.put("time_var", call -> variance(call.takes("e", "from?", "to?"), "e"));
    watches.put(
        "time_sd", call -> Expr.of(Op.SQRT, variance(call.takes("e", "from?", "to?"), "e")));
    watches.put("time_cov", Watches::covariance);
    watches.put(
        "time_corr",
        call ->
            Algebra.divide(
                covariance(call),
                Algebra.multiply(
                    Expr.of(Op.SQRT, variance(call, "e1")),
                    Expr.of(Op.SQRT, variance(call, "e2")))));
    watches.put("power", call -> spectral(takesFrequency(call), "power"));
    watches.put("background", call -> spectral(takesFrequency(call), "background"));
    watches.put(
        "snr_db",
        call ->
            Algebra.multiply(
                10,
                Expr.of(
                    Op.LOG10,
                    Algebra.divide(
                        spectral(takesFrequency(call), "power"), spectral(call, "background")))));
    watches.put("lyapunov", Watches::lyapunov);
    watches.forEach(
        (name, watch) ->
            all.put(
                name,
                call -> {
                  call.produces(Op.WATCH);
                  return watch.apply(call);
                }));
  }

  static Expr last(Expr e) {
    return Expr.named(Op.WATCH, "final", List.of(e));
  }

  private static Expr at(Call call, Expr e, Expr time) {
    call.reading.requireOfClock(
        call.place(),
        List.of(time),
        (point, clock) -> Times.faultOfSampleTime(point.value(time), clock));
    return Expr.named(Op.WATCH, "at", List.of(e, time));
  }

  private static Expr windowMean(Call call) {
    call.produces(Op.WINDOW_MEAN);
    Expr e = call.takes("e", "length").sampled("e");
    Expr length = call.constant("length");
    call.reading.requireOfClock(
        call.place(),
        List.of(length),
        (point, clock) -> Times.faultOfSpan("the window", point.value(length), clock));
    return Expr.of(Op.WINDOW_MEAN, e, length);
  }

  private static Expr variance(Call call, String parameter) {
    Expr e = call.sampled(parameter);
    return windowed("time_cov", call, e, e);
  }

  private static Expr covariance(Call call) {
    return windowed(
        "time_cov", call.takes("e1", "e2", "from?", "to?"), call.sampled("e1"), call.sampled("e2"));
  }

  private static Expr windowed(String name, Call call, Expr e, Expr... more) {
    Expr from = call.constant("from", 0);
    Expr to = call.constant("to", Double.POSITIVE_INFINITY);
    call.reading.requireOfClock(
        call.place(),
        List.of(from, to),
        (point, clock) -> Times.faultOfWindow(point.value(from), point.value(to), clock));
    return Expr.named(
        Op.WATCH, name, Stream.concat(Stream.of(e, from, to), Stream.of(more)).toList());
  }

  private static Call takesFrequency(Call call) {
    return call.takes("e", "frequency", "from?", "bins?", "to?", "window?");
  }

  static boolean isHann(Entry window) {
    return window.keyword("rectangular", "hann").equals("hann");
  }

  private static Expr spectral(Call call, String name) {
    Expr frequency = call.constant("frequency");
    boolean beside = name.equals("background");
    Expr bins = beside ? call.constant("bins", 8) : Expr.ZERO;
    boolean hann =
        call.has("window")
            && isHann(
                Entry.of(
                    call.syntax("window").canonical(), call.resolver.place(call.syntax("window"))));
    Expr watch =
        hann
            ? windowed(name, call, call.sampled("e"), frequency, bins, Expr.ONE)
            : windowed(name, call, call.sampled("e"), frequency, bins);
    call.reading.requireOfClock(
        call.place(),
        List.of(frequency, bins),
        (point, clock) -> {
          long samples =
              Schedule.window(clock, point.value(watch.arg(1)), point.value(watch.arg(2))).count();
          if (beside && !Requirements.wholeUpTo(MOST_BINS).test(point.value(bins))) {
            return "bins is "
                + Numbers.exact(point.value(bins))
                + ". Give a whole number from 1 to "
                + MOST_BINS
                + ".";
          }
          return samples == 0
              ? null
              : faultOfFrequency(
                  point.value(frequency),
                  point.value(bins) + (hann && beside ? 1 : 0),
                  samples,
                  clock);
        });
    return watch;
  }

  private static @Nullable String faultOfFrequency(
      double frequency, double bins, long samples, Clock clock) {
    double length = clock.timeOfSample(samples);
    double nyquist = 0.5 / clock.interval();
    String what =
        "the frequency "
            + Numbers.exact(frequency)
            + (bins > 0 ? " with " + (int) bins + " bins on each side" : "");
    if (!Requirements.isPositive(frequency)) {
      return what + " is not positive. Give it in cycles per unit of time.";
    }
    if (frequency + bins / length >= nyquist * (1 - 1e-12)) {
      return what
          + " cannot be resolved: samples every "
          + Numbers.exact(clock.interval())
          + " reach up to "
          + Numbers.rounded(nyquist, 6)
          + ". Lower time.sample, and give the frequency in cycles, not radians, per unit of time.";
    }
    if (frequency * length < (bins + 1) * (1 - 1e-12)) {
      return what
          + " cannot be resolved in a window of length "
          + Numbers.exact(length)
          + ". Make the window at least "
          + Numbers.rounded((bins + 1) / frequency, 6)
          + " long"
          + (bins > 0 ? ", or use fewer bins." : ".");
    }
    return null;
  }

  private static Expr lyapunov(Call call) {
    Reading reading = call.takes("from?").reading;
    if (reading.variables.stream().anyMatch(variable -> variable.bound() != null)) {
      throw call.error(
          "lyapunov is not defined here, as bounds make the dynamics jump. Remove model.bounds;"
              + " positive keeps a state above zero smoothly.");
    }
    reading.needsTangent = true;
    Expr growth =
        Tangent.logLength(
            reading.variables.stream()
                .sorted(Comparator.comparing(Variable::name))
                .map(Tangent::shape)
                .toList());
    Expr from = call.constant("from", 0);
    call.reading.requireOfClock(
        call.place(),
        List.of(from),
        (point, clock) -> Times.faultOfWindow(point.value(from), Double.POSITIVE_INFINITY, clock));
    return Algebra.divide(
        Algebra.subtract(last(growth), at(call, growth, from)),
        Algebra.subtract(last(Expr.TIME), from));
  }
}
