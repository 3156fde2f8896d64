package org.manyfold.infer;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.manyfold.expr.Derivative;
import org.manyfold.expr.Evaluator;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.expr.StatisticCall;
import org.manyfold.expr.StatisticKind;
import org.manyfold.model.Revision;
import org.manyfold.results.Tally;
import org.manyfold.stats.Estimate;
import org.manyfold.stats.StudentQuantile;

/**
 * A function of statistics, with its error by the delta method. The error is summed from each
 * realization's influence, so it includes all covariances.
 */
public final class DeltaMethod {
  /** With fewer events than this, the spread of the sample says too little about a probability. */
  private static final int RARE = 10;

  private static final int GRID = 32;

  private final Expr expr;
  private final List<Expr> statistics;
  private final List<Expr> gradient;

  public DeltaMethod(Expr expr) {
    this.expr = expr;
    statistics = expr.find(Op.STATISTIC);
    gradient = statistics.stream().map(statistic -> Derivative.partial(expr, statistic)).toList();
  }

  /** The quantity at one point, and how much each realization moves it. */
  public final class Linearised {
    private final Map<Expr, Statistic> parts = new LinkedHashMap<>();
    private final Statistic[] ordered;
    private final double[] slopes;
    private final Evaluator scope;

    private Linearised(PointStatistics point) {
      statistics.forEach(leaf -> parts.put(leaf, point.statistic(leaf)));
      ordered = parts.values().toArray(Statistic[]::new);
      scope =
          (leaf, inner) ->
              leaf.op() == Op.STATISTIC
                  ? requireNonNull(parts.get(leaf)).value()
                  : point.point().value((int) leaf.value());
      slopes = gradient.stream().mapToDouble(scope::value).toArray();
    }

    public double value() {
      return scope.value(expr);
    }

    /** Those of the statistic that has the fewest. */
    public long samples() {
      return Arrays.stream(ordered).mapToLong(Statistic::samples).min().orElse(0);
    }

    /** The variance that its quantiles add to a paired difference, as they move by jumps. */
    public double graininess() {
      return IntStream.range(0, slopes.length)
          .mapToDouble(i -> ordered[i].grain() == 0 ? 0 : slopes[i] * ordered[i].grain())
          .map(jump -> jump * jump)
          .sum();
    }

    /** The values that it takes while one statistic goes through its own interval. */
    private Estimate range(int number) {
      Estimate own = ordered[number].interval().orElseThrow();
      double low = value();
      double high = low;
      for (int i = 0; i <= GRID; i++) {
        double at = i == GRID ? own.high() : own.low() + (own.high() - own.low()) * i / GRID;
        // A comparison would turn a limit that does not exist into a number.
        double other = Double.isNaN(at) ? at : scope.with(statistics.get(number), at).value(expr);
        low = Math.min(low, other);
        high = Math.max(high, other);
      }
      return new Estimate(value(), Double.NaN, low, high);
    }

    /** Its largest slope along any one statistic. */
    public double steepest() {
      return Arrays.stream(slopes).map(Math::abs).max().orElse(0);
    }

    /** How far it moves at most, to first order, if each statistic moves by some amount. */
    public double reach(ToDoubleFunction<Expr> amounts) {
      return IntStream.range(0, slopes.length)
          .mapToDouble(i -> Math.abs(slopes[i]) * amounts.applyAsDouble(statistics.get(i)))
          .filter(Double::isFinite)
          .sum();
    }

    /** The sign of the product of its denominators, which changes at a pole. */
    public double denominatorSign() {
      return expr.find(Op.DIVIDE).stream()
          .mapToDouble(quotient -> Math.signum(scope.value(quotient.arg(1))))
          .reduce(1, (a, b) -> a * b);
    }

    /** The squares of these add up to the squared standard error. */
    public double influence(Tally tally, int row) {
      return InfluenceSums.influence(ordered, slopes, tally, row);
    }
  }

  public Linearised linearise(PointStatistics point) {
    return new Linearised(point);
  }

  /** Whether it is a function of probabilities alone. */
  public boolean isOfProbabilities() {
    return statistics.stream().allMatch(leaf -> StatisticKind.of(leaf) == StatisticKind.P);
  }

  public Estimate estimate(PointStatistics point) {
    Linearised linear = linearise(point);
    double value = linear.value();
    if (statistics.isEmpty() || !Double.isFinite(value)) {
      return Double.isFinite(value)
          ? new Estimate(value, 0, value, value)
          : new Estimate(Double.NaN, Double.NaN, Double.NaN, Double.NaN);
    }
    if (expr.op() == Op.STATISTIC && isLopsided(linear.ordered[0])) {
      return linear.ordered[0].interval().orElseThrow();
    }
    Estimate estimate = deltaMethod(linear, linear.slopes, point);
    if (statistics.size() == 1 && linear.ordered[0].interval().isPresent()) {
      Estimate range = linear.range(0);
      return new Estimate(value, estimate.se(), range.low(), range.high());
    }
    boolean lopsided = Arrays.stream(linear.ordered).anyMatch(DeltaMethod::isLopsided);
    double low = lopsided ? limit(linear, point, -1) : estimate.low();
    double high = lopsided ? limit(linear, point, 1) : estimate.high();
    for (int i = 0; i < statistics.size(); i++) {
      if (linear.ordered[i].rarer() >= 0 && linear.ordered[i].rarer() < RARE) {
        Estimate range = linear.range(i);
        low = Math.min(low, range.low());
        high = Math.max(high, range.high());
      }
    }
    return new Estimate(value, estimate.se(), low, high);
  }

  /** Whether its error is known through its interval: a quantile, covariance or correlation. */
  private static boolean isLopsided(Statistic statistic) {
    return statistic.interval().isPresent() && statistic.rarer() < 0;
  }

  /**
   * The lower limit for the side -1, and the upper for 1. A statistic with an interval of its own
   * enters with the error that would move the quantity as far to that side as the interval does.
   * Where no normal law holds, that distance is added in full.
   */
  private double limit(Linearised linear, PointStatistics point, int side) {
    double[] slopes = linear.slopes.clone();
    double added = 0;
    for (int i = 0; i < slopes.length; i++) {
      Statistic part = linear.ordered[i];
      if (isLopsided(part)) {
        Estimate range = linear.range(i);
        double distance = Math.abs((side < 0 ? range.low() : range.high()) - range.value());
        double se = part.interval().orElseThrow().se();
        if (part.isCoarse() || slopes[i] == 0 || se == 0) {
          added += distance;
          slopes[i] = 0;
        } else {
          slopes[i] = Math.copySign(distance / StudentQuantile.NORMAL_975 / se, slopes[i]);
        }
      }
    }
    Estimate smooth = deltaMethod(linear, slopes, point);
    return side < 0 ? smooth.low() - added : smooth.high() + added;
  }

  private Estimate deltaMethod(Linearised linear, double[] slopes, PointStatistics point) {
    boolean byRange = point.study().source().numerics().has(Revision.ERRORS_BY_RANGE);
    InfluenceSums.Scaled sums =
        point.rows().reduce(new InfluenceSums(linear.ordered, slopes, byRange)).total();
    boolean steps = gradient.stream().allMatch(slope -> slope.is(0));
    List<Integer> given =
        statistics.stream().anyMatch(leaf -> StatisticCall.of(leaf).given().isEmpty())
            ? List.of()
            : statistics.stream()
                .flatMap(leaf -> StatisticCall.of(leaf).given().stream())
                .distinct()
                .toList();
    long runs = given.isEmpty() ? point.samples() : given.stream().mapToLong(point::count).sum();
    return Estimate.student(
        linear.value(), steps ? Double.NaN : sums.se(), sums.freedom(linear.samples(), runs));
  }
}
