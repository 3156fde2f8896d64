package org.manyfold.plan;

import static java.util.stream.Collectors.toMap;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.manyfold.infer.Derivation;
import org.manyfold.infer.PointStatistics;
import org.manyfold.input.Numbers;
import org.manyfold.model.Revision;
import org.manyfold.results.Results;
import org.manyfold.results.Span;
import org.manyfold.stats.Estimate;
import org.manyfold.stats.Quantile;
import org.manyfold.study.Effort;
import org.manyfold.study.Point;
import org.manyfold.study.Study;

/** Scans the range of {@code find} at each point of the sweep, and locates every crossing seen. */
public final class Searches implements Plan {
  private static final int SCAN_INTERVALS = 8;

  /** A scan is repeated wherever it is unsure, up to this many times as long. */
  private static final int SCAN_GROWTH = 64;

  private final Study study;
  private final Effort.Search search;
  private final Derivation target;
  private final Map<Span, Gap> known = new HashMap<>();
  private final Set<Span> wanted = new LinkedHashSet<>();

  public Searches(Study study, Effort.Search search) {
    this.study = study;
    this.search = search;
    target = new Derivation(search.target().expr());
  }

  @Override
  public List<Span> next(Results results) {
    wanted.clear();
    study.sweep().points().forEach(point -> crossings(point, results));
    // Two crossings may ask for the same point.
    Map<Point, Span> longest = new LinkedHashMap<>();
    wanted.forEach(span -> longest.merge(span.point(), span, (a, b) -> a.to() > b.to() ? a : b));
    return longest.values().stream().flatMap(span -> results.missing(span).stream()).toList();
  }

  /** What is known at a point of the sweep; never empty. */
  public List<Crossing> crossings(Point point, Results results) {
    Probes probes = new Probes(counts -> gaps(point, counts, results), search.most());
    try {
      List<List<Gap>> brackets = scan(probes);
      // A search that an earlier release could finish has to take the same rounds again.
      boolean wary = brackets.isEmpty() || study.source().numerics().has(Revision.SLOPE_TEST);
      if (brackets.isEmpty()) {
        brackets = persist(probes);
      }
      if (brackets.isEmpty()) {
        List<Gap> existing = probes.all().stream().filter(Searches::exists).toList();
        Crossing.Verdict verdict =
            existing.stream().anyMatch(gap -> gap.sign() == 0)
                ? Crossing.Verdict.NOT_SETTLED
                : Crossing.Verdict.NO_CROSSING;
        return List.of(
            Crossing.none(
                probes.spent(), existing.isEmpty() ? Crossing.Verdict.UNDEFINED : verdict));
      }
      List<Crossing> all =
          brackets.stream()
              .map(
                  bracket ->
                      new Locator(
                              probes.copy(),
                              bracket,
                              search.within(),
                              least(),
                              study.commonStreams(),
                              wary)
                          .locate())
              .toList();
      boolean several =
          all.stream().filter(crossing -> crossing.verdict() != Crossing.Verdict.POLE).count() > 1;
      return several ? all.stream().map(Crossing::amongOthers).toList() : all;
    } catch (Probes.Halt halt) {
      return List.of(Crossing.none(probes.spent(), halt.verdict));
    }
  }

  /** Fewer than a handful of random runs give no error to go by. */
  private long least() {
    return Math.max(study.effort().least(), study.isRandom() ? 8 : 1);
  }

  private List<List<Gap>> scan(Probes probes) {
    BigDecimal low = Numbers.decimal(search.low());
    BigDecimal step =
        Numbers.decimal(search.high())
            .subtract(low)
            .divide(BigDecimal.valueOf(SCAN_INTERVALS), MathContext.DECIMAL128);
    List<Double> unsure =
        IntStream.rangeClosed(0, SCAN_INTERVALS)
            .mapToObj(i -> low.add(step.multiply(BigDecimal.valueOf(i))).doubleValue())
            .toList();
    for (long count = least(); ; count *= 4) {
      probes.look(unsure, count);
      List<List<Gap>> brackets = probes.brackets(search.low(), search.high());
      unsure =
          probes.all().stream()
              .filter(gap -> gap.sign() == 0 && !Double.isNaN(gap.value()))
              .map(Gap::at)
              .filter(
                  at ->
                      brackets.stream()
                          .noneMatch(ends -> ends.get(0).at() < at && at < ends.get(1).at()))
              .toList();
      if (unsure.isEmpty()
          || count >= SCAN_GROWTH * least()
          || 3 * count * unsure.size() > probes.left() / 4) {
        return brackets;
      }
    }
  }

  private static boolean exists(Gap gap) {
    return !Double.isNaN(gap.value() + gap.se());
  }

  /**
   * Spends up to half the budget on a scan that has shown no crossing, as a rare level takes many
   * runs to settle. They go to the ends of each unsure stretch, where a sign is likeliest to show.
   */
  private List<List<Gap>> persist(Probes probes) {
    while (true) {
      List<Gap> all = probes.all().stream().filter(Searches::exists).toList();
      IntPredicate unsure = i -> i >= 0 && i < all.size() && all.get(i).sign() == 0;
      List<Gap> ends =
          IntStream.range(0, all.size())
              .filter(i -> unsure.test(i) && !(unsure.test(i - 1) && unsure.test(i + 1)))
              .mapToObj(all::get)
              .toList();
      List<List<Gap>> brackets = probes.brackets(search.low(), search.high());
      if (ends.isEmpty()
          || !brackets.isEmpty()
          || probes.spent() + ends.stream().mapToLong(Gap::samples).sum() > search.most() / 2) {
        return brackets;
      }
      probes.look(ends.stream().collect(toMap(Gap::at, gap -> 2 * gap.samples())));
    }
  }

  private List<Gap> gaps(Point base, Map<Double, Long> counts, Results results) {
    List<Span> spans =
        counts.entrySet().stream()
            .map(count -> new Span(base.with(base.size() - 1, count.getKey()), 0, count.getValue()))
            .toList();
    if (!spans.stream().allMatch(span -> results.has(span.point(), span.to()))) {
      wanted.addAll(spans);
      throw new Probes.Halt(Crossing.Verdict.UNFINISHED);
    }
    return spans.stream()
        .map(span -> known.computeIfAbsent(span, unused -> gap(span, results)))
        .toList();
  }

  private Gap gap(Span span, Results results) {
    Point point = span.point();
    PointStatistics statistics = PointStatistics.of(study, point, results, span.to());
    Estimate estimate = target.estimate(statistics);
    // The side of the interval that faces the level, which for a rare event is the longer one.
    double side =
        estimate.value() < search.level()
            ? estimate.high() - estimate.value()
            : estimate.value() - estimate.low();
    return new Gap(
        point.value(point.size() - 1),
        span.to(),
        estimate.value() - search.level(),
        study.isRandom() ? side / Quantile.NORMAL_975 : 0,
        target.linearise(statistics).denominatorSign());
  }
}
