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
import org.manyfold.expr.MathFunctions;
import org.manyfold.expr.Op;
import org.manyfold.expr.Reduction;
import org.manyfold.input.Entry;
import org.manyfold.input.Numbers;
import org.manyfold.model.Clock;
import org.manyfold.model.Tangent;
import org.manyfold.model.Variable;
import org.manyfold.study.Requirements;
import org.manyfold.study.Schedule;

/**
 * The functions that make one number from the samples of a realization, as formulas of a {@link
 * Reduction}.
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
        call -> Reduction.FIRST_TIME.apply(call.takes("condition").sampled("condition")));
    for (Reduction plain :
        List.of(
            Reduction.TIME_MEAN,
            Reduction.TIME_MIN,
            Reduction.TIME_MAX,
            Reduction.LOOPS,
            Reduction.PERIOD)) {
      watches.put(
          plain.word(),
          call -> windowed(plain, call.takes("e", "from?", "to?"), call.sampled("e")));
    }
    watches.put("time_var", call -> variance(call.takes("e", "from?", "to?"), "e"));
    watches.put(
        "time_sd", call -> MathFunctions.SQRT.of(variance(call.takes("e", "from?", "to?"), "e")));
    watches.put("time_cov", Watches::covariance);
    watches.put(
        "time_corr",
        call ->
            Algebra.divide(
                covariance(call),
                Algebra.multiply(
                    MathFunctions.SQRT.of(variance(call, "e1")),
                    MathFunctions.SQRT.of(variance(call, "e2")))));
    watches.put("power", call -> spectral(takesFrequency(call), Reduction.POWER));
    watches.put("background", call -> spectral(takesFrequency(call), Reduction.BACKGROUND));
    watches.put(
        "snr_db",
        call ->
            Algebra.multiply(
                10,
                MathFunctions.LOG10.of(
                    Algebra.divide(
                        spectral(takesFrequency(call), Reduction.POWER),
                        spectral(call, Reduction.BACKGROUND)))));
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
    return Reduction.FINAL.apply(e);
  }

  private static Expr at(Call call, Expr e, Expr time) {
    call.reading.requireOfClock(
        call.place(),
        List.of(time),
        (point, clock) -> Times.faultOfSampleTime(point.value(time), clock));
    return Reduction.AT.apply(e, time);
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
    return windowed(Reduction.TIME_COV, call, e, e);
  }

  private static Expr covariance(Call call) {
    return windowed(
        Reduction.TIME_COV,
        call.takes("e1", "e2", "from?", "to?"),
        call.sampled("e1"),
        call.sampled("e2"));
  }

  private static Expr windowed(Reduction reduction, Call call, Expr e, Expr... more) {
    Expr from = call.constant("from", 0);
    Expr to = call.constant("to", Double.POSITIVE_INFINITY);
    call.reading.requireOfClock(
        call.place(),
        List.of(from, to),
        (point, clock) -> Times.faultOfWindow(point.value(from), point.value(to), clock));
    return reduction.apply(
        Stream.concat(Stream.of(e, from, to), Stream.of(more)).toArray(Expr[]::new));
  }

  private static Call takesFrequency(Call call) {
    return call.takes("e", "frequency", "from?", "bins?", "to?", "window?");
  }

  static boolean isHann(Entry window) {
    return window.keyword("rectangular", "hann").equals("hann");
  }

  private static Expr spectral(Call call, Reduction reduction) {
    Expr frequency = call.constant("frequency");
    boolean beside = reduction == Reduction.BACKGROUND;
    Expr bins = beside ? call.constant("bins", 8) : Expr.ZERO;
    boolean hann =
        call.has("window")
            && isHann(
                Entry.of(
                    call.syntax("window").canonical(), call.resolver.place(call.syntax("window"))));
    Expr rectangular = windowed(reduction, call, call.sampled("e"), frequency, bins);
    Expr watch = hann ? Reduction.tapered(rectangular) : rectangular;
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
