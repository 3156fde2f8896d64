package org.manyfold.read;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Scope;
import org.manyfold.input.Entry;
import org.manyfold.input.Limits;
import org.manyfold.input.Numbers;
import org.manyfold.input.Section;
import org.manyfold.input.Words;
import org.manyfold.model.Clock;
import org.manyfold.model.Space;
import org.manyfold.study.Recording;
import org.manyfold.study.Recording.Kind;
import org.manyfold.study.Requirements;
import org.manyfold.study.Schedule;

/** Reads one entry of {@code record}. */
final class RecordReader {
  private static final int MOST_BINS = 100_000;
  private static final Map<Kind, List<String>> SETTINGS =
      Map.of(
          Kind.SERIES, List.of("every", "from", "to"),
          Kind.SPECTRUM, List.of("every", "from", "to", "segment", "max-frequency", "window"),
          Kind.HISTOGRAM, List.of("every", "from", "to", "range", "bins"),
          Kind.PATH, List.of("every", "from", "to", "at", "realizations"),
          Kind.EXTREMA, List.of("from", "to", "realizations"));

  private RecordReader() {}

  static Recording read(Reading reading, Entry entry) {
    Kind kind = kind(entry);
    String word = Words.fold(kind.name());
    List<String> keys = requireNonNull(SETTINGS.get(kind));
    Section section =
        reading.section(
            entry, Stream.concat(Stream.of(word), keys.stream()).toArray(String[]::new));
    Entry watched = section.need(word, "x");
    Expr expr = reading.expression(watched, Context.SAMPLED);
    if (kind != Kind.PATH && kind != Kind.HISTOGRAM) {
      Call.single(expr, watched.place());
    }
    Map<String, Expr> settings = new TreeMap<>();
    for (String key : keys) {
      if (!List.of("range", "at", "window").contains(key)) {
        section.get(key).ifPresent(setting -> settings.put(key, reading.constant(setting)));
      }
    }
    if (section.get("window").filter(Watches::isHann).isPresent()) {
      settings.put("window", Expr.ONE);
    }
    if (kind == Kind.HISTOGRAM) {
      List<Entry> range = section.need("range", "[0, 1]").limits();
      settings.put("low", reading.constant(range.get(0)));
      settings.put("high", reading.constant(range.get(1)));
    }
    List<Expr> times =
        section.get("at").map(Entry::items).orElse(List.of()).stream()
            .map(reading::constant)
            .toList();
    if (!times.isEmpty() && Stream.of("every", "from", "to").anyMatch(section::has)) {
      throw section.error(
          "at lists the times of this path. Remove every, from and to, or remove at.");
    }
    Recording record = new Recording(Names.plain(entry.key()), kind, expr, settings, times);
    Space space = reading.space;
    reading.requireOfClock(
        entry.key().place(),
        Stream.concat(settings.values().stream(), times.stream()).toList(),
        (point, clock) -> fault(record, space, point, clock));
    return record;
  }

  private static Kind kind(Entry entry) {
    List<String> words = Stream.of(Kind.values()).map(kind -> Words.fold(kind.name())).toList();
    for (Entry setting : entry.entries()) {
      if (words.contains(Words.fold(setting.key().text()))) {
        return setting.key().keyword(List.of(Kind.values()));
      }
    }
    Entry first = entry.entries().isEmpty() ? entry.key() : entry.entries().get(0).key();
    throw first.error(
        "a record starts with its kind, as in {series: x, every: 1}. "
            + Words.suggest(first.text(), words));
  }

  private static @Nullable String fault(Recording record, Space space, Scope point, Clock clock) {
    Stream<Supplier<@Nullable String>> tests =
        Stream.of(
            () ->
                record.times().stream()
                    .map(time -> Times.faultOfSampleTime(point.value(time), clock))
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElse(null),
            () ->
                Times.faultOfSpan("every", record.setting("every", point, clock.interval()), clock),
            () -> faultOfTimes(record, point, clock),
            () -> faultOfCounts(record, point),
            () -> record.kind() == Kind.SPECTRUM ? faultOfSpectrum(record, point, clock) : null,
            () -> faultOfSize(record, space, point, clock));
    return tests.map(Supplier::get).filter(Objects::nonNull).findFirst().orElse(null);
  }

  private static @Nullable String faultOfTimes(Recording record, Scope point, Clock clock) {
    double from = record.setting("from", point, 0);
    String fault =
        Times.faultOfWindow(from, record.setting("to", point, Double.POSITIVE_INFINITY), clock);
    if (fault == null && record.schedule(point, clock).count() == 0) {
      return "this record holds no sample. Lower every or from.";
    }
    return fault;
  }

  private static @Nullable String faultOfCounts(Recording record, Scope point) {
    if (!Requirements.wholeUpTo(Limits.REALIZATIONS)
        .test(record.setting("realizations", point, 1))) {
      return "realizations is not a count. Give a whole number from 1.";
    }
    if (!Requirements.wholeUpTo(MOST_BINS).test(record.setting("bins", point, 1))) {
      return "bins is not a count. Give a whole number from 1 to " + Numbers.count(MOST_BINS) + ".";
    }
    return Requirements.isPositive(
            record.setting("high", point, 1) - record.setting("low", point, 0))
        ? null
        : "the range is empty. Put its lower limit first.";
  }

  private static @Nullable String faultOfSpectrum(Recording record, Scope point, Clock clock) {
    Schedule schedule = record.schedule(point, clock);
    double spacing = clock.timeOfSample(schedule.stride());
    if (!Clock.divides(spacing, record.setting("segment", point, spacing))
        || record.segment(point, clock) > schedule.count()) {
      return "the segment does not fit. Use a multiple of "
          + Numbers.exact(spacing)
          + " that is no longer than the window.";
    }
    return record.frequencies(point, clock) > 0
        ? null
        : "this spectrum holds no frequency. Use a longer segment or a higher max-frequency.";
  }

  private static @Nullable String faultOfSize(
      Recording record, Space space, Scope point, Clock clock) {
    double values =
        switch (record.kind()) {
          case SERIES, PATH ->
              record.schedule(point, clock).count() * space.elements(record.expr().free(), point);
          case SPECTRUM -> record.segment(point, clock);
          case HISTOGRAM, EXTREMA -> 0;
        };
    return values <= Limits.RECORD_VALUES
        ? null
        : "this record keeps "
            + Numbers.rounded(values, 15)
            + " values ("
            + Numbers.bytes(values * Double.BYTES)
            + ") of each realization, and the limit is "
            + Numbers.count(Limits.RECORD_VALUES)
            + ". Raise every, or narrow it with from and to.";
  }
}
