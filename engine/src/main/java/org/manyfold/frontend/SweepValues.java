package org.manyfold.frontend;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.manyfold.input.Limits;
import org.manyfold.input.Numbers;
import org.manyfold.input.Words;
import org.manyfold.input.YamlNode;
import org.manyfold.input.YamlSection;
import org.manyfold.model.TimeGrid;

/**
 * The values of one swept parameter. They are worked out in decimal, so that a finer grid meets the
 * very same numbers where it meets a coarser one, and reuses its realizations.
 */
final class SweepValues {
  private static final MathContext WORKING = MathContext.DECIMAL128;
  private static final MathContext LOG_DIGITS = new MathContext(12);

  private SweepValues() {}

  static List<Double> read(ReadContext context, YamlNode entry) {
    return entry.isMapping()
        ? range(context, entry)
        : list(context, entry.items().isEmpty() ? List.of(entry) : entry.items());
  }

  static int size(ReadContext context, YamlNode entry) {
    return entry.isMapping()
        ? count(context, section(context, entry))
        : Math.max(1, entry.items().size());
  }

  private static YamlSection section(ReadContext context, YamlNode entry) {
    return context.section(entry, "from", "to", "count", "step", "scale");
  }

  static List<Double> list(ReadContext context, List<YamlNode> items) {
    Set<Double> values = new LinkedHashSet<>();
    for (YamlNode item : items) {
      if (!values.add(context.number(item) + 0.0)) {
        throw item.error(
            Words.quote(item.text())
                + " is in this list twice. Remove one; to repeat a point, raise realizations.");
      }
    }
    return List.copyOf(values);
  }

  static boolean isLogarithmic(YamlSection section, double from, double to) {
    boolean log =
        section
            .get("scale")
            .map(scale -> scale.keyword("linear", "log").equals("log"))
            .orElse(false);
    if (log && !(from > 0 && to > 0)) {
      throw section.error("a log scale needs limits above 0. Raise them, or list the values.");
    }
    return log;
  }

  private static List<Double> range(ReadContext context, YamlNode entry) {
    YamlSection section = section(context, entry);
    double from = context.number(section.need("from", "0"));
    double to = context.number(section.need("to", "1"));
    boolean log = isLogarithmic(section, from, to);
    int count = count(context, section);
    if ((count == 1) != (from == to)) {
      throw section.error(
          "count is 1 exactly when from and to are equal. Change the count or a limit.");
    }
    BigDecimal start = Numbers.decimal(log ? StrictMath.log10(from) : from);
    BigDecimal span = Numbers.decimal(log ? StrictMath.log10(to) : to).subtract(start);
    IntToDoubleFunction inner =
        i -> {
          double position =
              start
                  .add(
                      span.multiply(BigDecimal.valueOf(i))
                          .divide(BigDecimal.valueOf(count - 1L), WORKING))
                  .doubleValue();
          return log
              ? new BigDecimal(StrictMath.pow(10, position)).round(LOG_DIGITS).doubleValue()
              : position;
        };
    List<Double> values =
        IntStream.range(0, count)
            .mapToObj(i -> i == 0 ? from : i == count - 1 ? to : inner.applyAsDouble(i))
            .toList();
    if (IntStream.range(1, count).anyMatch(i -> values.get(i).equals(values.get(i - 1)))) {
      throw section.error(
          "these values are too close to tell apart. Lower the count, or widen the range.");
    }
    return values;
  }

  private static int count(ReadContext context, YamlSection section) {
    Optional<YamlNode> step = section.get("step");
    if (step.isEmpty()) {
      return (int) context.count(section.need("count", "11"), Limits.POINTS);
    }
    double from = context.number(section.need("from", "0"));
    double to = context.number(section.need("to", "1"));
    double span = Numbers.decimal(to).subtract(Numbers.decimal(from)).abs().doubleValue();
    double size = Math.abs(context.number(step.get()));
    if (isLogarithmic(section, from, to)
        || section.has("count")
        || !((span == 0 && size > 0) || TimeGrid.divides(size, span))
        || span / size >= Limits.POINTS) {
      throw step.get()
          .error(
              "a step has to divide the range into at most "
                  + Numbers.count(Limits.POINTS)
                  + " parts, on a linear scale and without count. Use count alone.");
    }
    return (int) Math.round(span / size) + 1;
  }
}
