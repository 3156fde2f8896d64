package org.manyfold.read;

import java.util.Optional;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.expr.Parser;
import org.manyfold.input.Entry;
import org.manyfold.input.Limits;
import org.manyfold.input.Place;
import org.manyfold.input.Section;
import org.manyfold.study.Effort;
import org.manyfold.study.Quantity;
import org.manyfold.study.Requirements;
import org.manyfold.study.StudySource;

/** Reads {@code realizations} and {@code find}. */
final class EffortReader {
  private static final long DEFAULT_REALIZATIONS = 100;
  private static final long FIRST_ROUND = 32;
  private static final long DEFAULT_MOST = 100_000;

  private EffortReader() {}

  static Section find(Reading reading, Entry entry) {
    return reading.section(entry, "parameter", "between", "where", "equals", "within", "max");
  }

  static double between(Reading reading, Section find, int end) {
    return reading.number(find.need("between", "[0, 1]").limits().get(end));
  }

  static Effort read(Reading reading, Section root, Optional<Section> find, StudySource source) {
    boolean random =
        source.external() != null || !reading.sources.isEmpty() || reading.needsTangent;
    Effort.Search search = find.map(section -> search(reading, section)).orElse(null);
    Optional<Entry> entry = root.get("realizations");
    if (source.realizations() != null) {
      entry = Optional.of(Entry.of(source.realizations().toString(), Place.of("--realizations")));
    }
    if (entry.isEmpty() || !entry.get().isMapping()) {
      long usual = !random ? 1 : search != null ? FIRST_ROUND : DEFAULT_REALIZATIONS;
      return new Effort(
          entry.map(count -> reading.count(count, Limits.REALIZATIONS)).orElse(usual),
          null,
          search);
    }
    Section section = reading.section(entry.get(), "until", "within", "relative", "min", "max");
    if (search != null) {
      throw section.error(
          "find decides by itself where to spend realizations. Give a plain number here, for its"
              + " first scan, or none.");
    }
    long most =
        section.get("max").map(max -> reading.count(max, Limits.REALIZATIONS)).orElse(DEFAULT_MOST);
    long least =
        section.get("min").map(min -> reading.count(min, most)).orElse(Math.min(most, FIRST_ROUND));
    Entry within = section.need("within", "0.01");
    String text = within.text().strip();
    boolean percent = text.endsWith("%");
    double width =
        percent
            ? positive(reading, Entry.of(text.substring(0, text.length() - 1), within.place()))
                / 100
            : positive(reading, within);
    boolean relative =
        percent
            || section
                .get("relative")
                .map(flag -> flag.keyword("true", "false").equals("true"))
                .orElse(false);
    return new Effort(
        least,
        new Effort.Precision(
            target(reading, section.need("until", "p(win)")), width, relative, most),
        null);
  }

  private static Effort.Search search(Reading reading, Section find) {
    double low = between(reading, find, 0);
    double high = between(reading, find, 1);
    if (!Requirements.isPositive(high - low)) {
      throw find.need("between", "").error("this range is empty. Put its lower limit first.");
    }
    return new Effort.Search(
        Names.plain(find.need("parameter", "a")),
        low,
        high,
        target(reading, find.need("where", "p(win)")),
        reading.number(find.need("equals", "0.5")),
        positive(reading, find.need("within", "0.01")),
        find.get("max").map(max -> reading.count(max, Limits.REALIZATIONS)).orElse(DEFAULT_MOST));
  }

  private static Quantity target(Reading reading, Entry entry) {
    Expr target = reading.expression(entry, Context.DERIVED);
    if (!target.contains(Op.STATISTIC)) {
      throw entry.error(
          "this does not depend on the realizations. Name a statistic, such as p(win), mean(m) or a"
              + " derived quantity.");
    }
    return new Quantity(Parser.parse(entry.text(), entry::place).canonical(), target);
  }

  private static double positive(Reading reading, Entry entry) {
    double value = reading.number(entry);
    if (value <= 0) {
      throw entry.error("this is the half-width of an interval. Give a positive number.");
    }
    return value;
  }
}
