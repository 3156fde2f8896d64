package org.manyfold.read;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Expr;
import org.manyfold.input.Entry;
import org.manyfold.input.Limits;
import org.manyfold.input.Numbers;
import org.manyfold.input.Section;
import org.manyfold.model.Clock;
import org.manyfold.model.Scheme;
import org.manyfold.model.Timing;
import org.manyfold.study.Requirements;
import org.manyfold.study.Schedule;
import org.manyfold.study.Variant;

/** Reads the {@code time} section, and judges times against it. Nothing is ever rounded. */
final class Times {
  private Times() {}

  static Timing read(Reading reading, Entry entry, Scheme scheme) {
    Section time = reading.section(entry, "end", "step", "sample");
    Entry endEntry = time.need("end", "100");
    Entry stepEntry =
        scheme.isMap()
            ? time.get("step").orElse(Entry.of("1", entry.place()))
            : scheme.isAdaptive()
                ? time.get("step").orElseGet(() -> time.need("sample", "0.1"))
                : time.need("step", "0.01");
    Entry sampleEntry = time.get("sample").orElse(stepEntry);
    Timing timing =
        new Timing(
            reading.constant(endEntry),
            reading.constant(stepEntry),
            reading.constant(sampleEntry),
            time.has("sample"));
    List<Expr> all = List.of(timing.end(), timing.step(), timing.sample());
    Requirements requirements = reading.requirements;
    String positive = "Give a positive number.";
    requirements.addBasic(
        endEntry.place(),
        all,
        Requirements.test(timing.end(), Requirements::isPositive, "the end time", positive));
    requirements.addBasic(
        stepEntry.place(),
        all,
        Requirements.test(timing.step(), Requirements::isPositive, "the step", positive));
    if (scheme.isMap()) {
      requirements.addBasic(
          stepEntry.place(),
          all,
          Requirements.test(
              timing.step(),
              step -> step == 1,
              "the step",
              "In a map t counts steps, so leave time.step out."));
    }
    requirements.addBasic(
        stepEntry.place(),
        all,
        point ->
            faultOfDivision(
                "step", point.value(timing.step()), "end time", point.value(timing.end())));
    if (!timing.sample().equals(timing.step())) {
      requirements.addBasic(
          sampleEntry.place(),
          all,
          Requirements.test(
              timing.sample(), Requirements::isPositive, "the sample interval", positive));
      requirements.addBasic(
          sampleEntry.place(),
          all,
          point ->
              faultOfDivision(
                  "step",
                  point.value(timing.step()),
                  "sample interval",
                  point.value(timing.sample())));
      requirements.addBasic(
          sampleEntry.place(),
          all,
          point ->
              faultOfDivision(
                  "sample interval",
                  point.value(timing.sample()),
                  "end time",
                  point.value(timing.end())));
    }
    return timing;
  }

  /** The timing that a variant has in place of the written one. */
  static Timing refined(Timing timing, Variant variant, boolean implicit, boolean adaptive) {
    double factor = variant.isFiner() ? 0.5 : variant == Variant.FINER_GRID && !implicit ? 0.25 : 1;
    if (variant == Variant.FINER_SAMPLES) {
      // An adaptive study's step need not resolve anything. Few periods divide by seven.
      Expr step =
          adaptive
              ? Algebra.divide(timing.step(), Expr.number(7))
              : Algebra.multiply(factor, timing.step());
      return new Timing(timing.end(), step, step, false);
    }
    Expr step = Algebra.multiply(factor, timing.step());
    return new Timing(
        timing.end(), step, timing.sampleGiven() ? timing.sample() : step, timing.sampleGiven());
  }

  static @Nullable String faultOfDivision(
      String partName, double part, String wholeName, double whole) {
    if (!Requirements.isPositive(part) || !Requirements.isPositive(whole)) {
      return null;
    }
    if (whole / part > Limits.STEPS) {
      return "the "
          + wholeName
          + " is more than "
          + Numbers.count(Limits.STEPS)
          + " times the "
          + partName
          + ". Use a larger "
          + partName
          + ".";
    }
    long parts = (long) Math.ceil(whole / part);
    return Clock.divides(part, whole)
        ? null
        : "the "
            + partName
            + " "
            + Numbers.exact(part)
            + " does not divide the "
            + wholeName
            + " "
            + Numbers.exact(whole)
            + ". Use the "
            + partName
            + " "
            + Numbers.exact(whole)
            + "/"
            + parts
            + ", or the "
            + wholeName
            + " "
            + Numbers.rounded(parts * part, 14)
            + ".";
  }

  static @Nullable String faultOfSampleTime(double time, Clock clock) {
    return time == 0 ? null : faultOfSpan("the time", time, clock);
  }

  /** A span has to be a whole number of samples, and to fit into the run. */
  static @Nullable String faultOfSpan(String what, double span, Clock clock) {
    if (!Clock.divides(clock.interval(), span)) {
      return what
          + " "
          + Numbers.exact(span)
          + " is not a positive multiple of the sample interval "
          + Numbers.exact(clock.interval())
          + ". Use a multiple, or change time.sample.";
    }
    return isAfterEnd(span, clock)
        ? what
            + " "
            + Numbers.exact(span)
            + " goes beyond the end time. Lower it, or raise time.end."
        : null;
  }

  static @Nullable String faultOfWindow(double from, double to, Clock clock) {
    if (!(from >= 0)) {
      return "from is " + Numbers.exact(from) + ". Time starts at 0.";
    }
    if (to != Double.POSITIVE_INFINITY && isAfterEnd(to, clock)) {
      return "to = "
          + Numbers.exact(to)
          + " goes beyond the end time. Lower it, or raise time.end.";
    }
    return Schedule.window(clock, from, to).count() > 0
        ? null
        : "the window after from = "
            + Numbers.exact(from)
            + " holds no sample. Start it earlier, or end it later.";
  }

  private static boolean isAfterEnd(double time, Clock clock) {
    return time > clock.timeOfSample(clock.samples()) * (1 + 1e-14);
  }
}
