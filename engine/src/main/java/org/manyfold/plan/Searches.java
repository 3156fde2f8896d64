package org.manyfold.plan;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.manyfold.infer.Derivation;
import org.manyfold.infer.PointStatistics;
import org.manyfold.input.Numbers;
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

  /**
   * A scan that shows no crossing is repeated where it is unsure, up to this many times as long.
   */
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
      if (brackets.isEmpty()) {
        boolean exists =
            probes.all().stream().anyMatch(gap -> !Double.isNaN(gap.value() + gap.se()));
        return List.of(
            Crossing.none(
                probes.spent(),
                exists ? Crossing.Verdict.NO_CROSSING : Crossing.Verdict.UNDEFINED));
      }
      return brackets.stream()
          .map(
              bracket ->
                  new Locator(
                          probes.copy(), bracket, search.within(), least(), study.commonStreams())
                      .locate(brackets.size() > 1))
          .toList();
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
    Estimate estimate = target.estimate(PointStatistics.of(study, point, results, span.to()));
    // The side of the interval that faces the level, which for a rare event is the longer one.
    double side =
        estimate.value() < search.level()
            ? estimate.high() - estimate.value()
            : estimate.value() - estimate.low();
    return new Gap(
        point.value(point.size() - 1),
        span.to(),
        estimate.value() - search.level(),
        study.isRandom() ? side / Quantile.NORMAL_975 : 0);
  }
}
