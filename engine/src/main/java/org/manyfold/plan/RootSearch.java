package org.manyfold.plan;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.manyfold.expr.Op;
import org.manyfold.expr.StatisticCall;
import org.manyfold.input.Numbers;
import org.manyfold.model.Revision;
import org.manyfold.results.RealizationSpan;
import org.manyfold.results.Results;
import org.manyfold.stats.Estimate;
import org.manyfold.stats.QuantileRanks;
import org.manyfold.stats.StudentQuantile;
import org.manyfold.study.Effort;
import org.manyfold.study.Point;
import org.manyfold.study.Study;

/** Scans the range of {@code find} at each point of the sweep, and locates every crossing seen. */
public final class RootSearch implements Plan {
  private static final int SCAN_INTERVALS = 8;

  /** A scan is repeated wherever it is unsure, up to this many times as long. */
  private static final int SCAN_GROWTH = 64;

  private final Study study;
  private final Effort.Search search;

  private final Map<RealizationSpan, Residual> known = new HashMap<>();
  private final Set<RealizationSpan> wanted = new LinkedHashSet<>();

  public RootSearch(Study study, Effort.Search search) {
    this.study = study;
    this.search = search;
  }

  @Override
  public List<RealizationSpan> next(Results results) {
    // The whole round at once, so that the searches need not ask one by one.
    learn(wanted.stream().filter(span -> results.has(span.point(), span.to())).toList(), results);
    wanted.clear();
    study.sweep().points().forEach(point -> crossings(point, results));
    // Two crossings may ask for the same point.
    Map<Point, RealizationSpan> longest = new LinkedHashMap<>();
    wanted.forEach(span -> longest.merge(span.point(), span, (a, b) -> a.to() > b.to() ? a : b));
    return longest.values().stream().flatMap(span -> results.missing(span).stream()).toList();
  }

  /** What is known at a point of the sweep; never empty. */
  public List<Crossing> crossings(Point point, Results results) {
    ResidualSamples sampled =
        new ResidualSamples(counts -> residuals(point, counts, results), search.most());
    try {
      long least = least(point);
      List<List<Residual>> brackets = scan(sampled, least);
      // A search that an earlier release could finish has to take the same rounds again.
      boolean wary = brackets.isEmpty() || study.source().numerics().has(Revision.SLOPE_TEST);
      if (brackets.isEmpty()) {
        brackets = persist(sampled);
      }
      if (brackets.isEmpty()) {
        List<Residual> existing = sampled.all().stream().filter(RootSearch::exists).toList();
        Crossing.Verdict verdict =
            existing.stream().anyMatch(residual -> residual.sign() == 0)
                ? Crossing.Verdict.NOT_SETTLED
                : Crossing.Verdict.NO_CROSSING;
        return List.of(
            Crossing.none(
                sampled.spent(), existing.isEmpty() ? Crossing.Verdict.UNDEFINED : verdict));
      }
      List<Crossing> all =
          brackets.stream()
              .map(
                  bracket ->
                      new StochasticRootFinder(
                              sampled.copy(),
                              bracket,
                              search.within(),
                              least,
                              study.commonStreams(),
                              wary)
                          .locate())
              .toList();
      boolean several =
          all.stream().filter(crossing -> crossing.verdict() != Crossing.Verdict.POLE).count() > 1;
      return several ? all.stream().map(Crossing::amongOthers).toList() : all;
    } catch (ResidualSamples.Halt halt) {
      return List.of(Crossing.none(sampled.spent(), halt.verdict));
    }
  }

  /** Fewer than a handful of random runs give no error to go by, and a far quantile needs more. */
  private long least(Point point) {
    double fewest =
        search.target().expr().find(Op.STATISTIC).stream()
            .mapToDouble(leaf -> point.scope().value(StatisticCall.of(leaf).level()))
            .filter(level -> level > 0 && level < 1)
            .map(
                level ->
                    Math.min(
                        QuantileRanks.fewest(level), (double) search.most() / (SCAN_INTERVALS + 1)))
            .reduce(8, Math::max);
    return Math.max(study.effort().least(), study.isRandom() ? (long) fewest : 1);
  }

  private List<List<Residual>> scan(ResidualSamples sampled, long least) {
    BigDecimal low = Numbers.decimal(search.low());
    BigDecimal step =
        Numbers.decimal(search.high())
            .subtract(low)
            .divide(BigDecimal.valueOf(SCAN_INTERVALS), MathContext.DECIMAL128);
    List<Double> unsure =
        IntStream.rangeClosed(0, SCAN_INTERVALS)
            .mapToObj(i -> low.add(step.multiply(BigDecimal.valueOf(i))).doubleValue())
            .toList();
    for (long count = least; ; count *= 4) {
      sampled.sample(unsure, count);
      List<List<Residual>> brackets = sampled.brackets(search.low(), search.high());
      unsure =
          sampled.all().stream()
              .filter(residual -> residual.sign() == 0 && !Double.isNaN(residual.value()))
              .map(Residual::at)
              .filter(
                  at ->
                      brackets.stream()
                          .noneMatch(ends -> ends.get(0).at() < at && at < ends.get(1).at()))
              .toList();
      if (unsure.isEmpty()
          || count >= SCAN_GROWTH * least
          || 3 * count * unsure.size() > sampled.left() / 4) {
        return brackets;
      }
    }
  }

  private static boolean exists(Residual residual) {
    return !Double.isNaN(residual.value() + residual.se());
  }

  /**
   * Spends up to half the budget on a scan that has shown no crossing, as a rare level takes many
   * runs to settle. They go to the ends of each unsure stretch, where a sign is likeliest to show.
   */
  private List<List<Residual>> persist(ResidualSamples sampled) {
    while (true) {
      List<Residual> all = sampled.all().stream().filter(RootSearch::exists).toList();
      IntPredicate unsure = i -> i >= 0 && i < all.size() && all.get(i).sign() == 0;
      List<Residual> ends =
          IntStream.range(0, all.size())
              .filter(i -> unsure.test(i) && !(unsure.test(i - 1) && unsure.test(i + 1)))
              .mapToObj(all::get)
              .toList();
      List<List<Residual>> brackets = sampled.brackets(search.low(), search.high());
      if (ends.isEmpty()
          || !brackets.isEmpty()
          || sampled.spent() + ends.stream().mapToLong(Residual::samples).sum()
              > search.most() / 2) {
        return brackets;
      }
      sampled.sample(
          ends.stream().collect(toMap(Residual::at, residual -> 2 * residual.samples())));
    }
  }

  private List<Residual> residuals(Point base, Map<Double, Long> counts, Results results) {
    List<RealizationSpan> spans =
        counts.entrySet().stream()
            .map(
                count ->
                    new RealizationSpan(
                        base.with(base.size() - 1, count.getKey()), 0, count.getValue()))
            .toList();
    if (!spans.stream().allMatch(span -> results.has(span.point(), span.to()))) {
      wanted.addAll(spans);
      throw new ResidualSamples.Halt(Crossing.Verdict.UNFINISHED);
    }
    learn(spans, results);
    return spans.stream().map(span -> requireNonNull(known.get(span))).toList();
  }

  private void learn(List<RealizationSpan> spans, Results results) {
    List<RealizationSpan> fresh = spans.stream().filter(span -> !known.containsKey(span)).toList();
    Iterator<TargetEstimate> estimates = TargetEstimate.of(study, results, fresh).iterator();
    fresh.forEach(span -> known.put(span, residual(span, estimates.next())));
  }

  private Residual residual(RealizationSpan span, TargetEstimate target) {
    Point point = span.point();
    Estimate estimate = target.estimate();
    // The side of the interval that faces the level, which for a rare event is the longer one.
    double side =
        estimate.value() < search.level()
            ? estimate.high() - estimate.value()
            : estimate.value() - estimate.low();
    return new Residual(
        point.value(point.size() - 1),
        span.to(),
        estimate.value() - search.level(),
        study.isRandom() ? side / StudentQuantile.NORMAL_975 : 0,
        target.denominators());
  }
}
