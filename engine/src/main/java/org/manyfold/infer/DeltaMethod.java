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
import org.manyfold.model.Revision;
import org.manyfold.results.Tally;
import org.manyfold.stats.Estimate;

/**
 * A function of means, variances and probabilities, with its error by the delta method. The error
 * is summed from each realization's influence, so it includes all covariances.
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
      statistics.forEach(leaf -> parts.put(leaf, new Statistic(leaf, point)));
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
    return statistics.stream().allMatch(Statistic::isProbability);
  }

  public Estimate estimate(PointStatistics point) {
    Linearised linear = linearise(point);
    double value = linear.value();
    if (statistics.isEmpty() || !Double.isFinite(value)) {
      return Double.isFinite(value)
          ? new Estimate(value, 0, value, value)
          : new Estimate(Double.NaN, Double.NaN, Double.NaN, Double.NaN);
    }
    Estimate estimate = deltaMethod(linear, point);
    boolean single = statistics.size() == 1;
    boolean binomial = single && linear.ordered[0].rarer() >= 0;
    double low = binomial ? value : estimate.low();
    double high = binomial ? value : estimate.high();
    for (Expr leaf : statistics) {
      Statistic part = requireNonNull(linear.parts.get(leaf));
      if (part.rarer() >= 0 && (single || part.rarer() < RARE)) {
        Estimate share = part.share(point);
        for (int i = 0; i <= GRID; i++) {
          double other =
              linear
                  .scope
                  .with(
                      leaf,
                      i == GRID
                          ? share.high()
                          : share.low() + (share.high() - share.low()) * i / GRID)
                  .value(expr);
          low = Math.min(low, other);
          high = Math.max(high, other);
        }
      }
    }
    return new Estimate(value, estimate.se(), low, high);
  }

  private Estimate deltaMethod(Linearised linear, PointStatistics point) {
    boolean byRange = point.study().source().numerics().has(Revision.ERRORS_BY_RANGE);
    InfluenceSums.Scaled sums =
        point.rows().reduce(new InfluenceSums(linear.ordered, linear.slopes, byRange)).total();
    boolean steps = gradient.stream().allMatch(slope -> slope.is(0));
    double n =
        (double) linear.parts.values().stream().mapToLong(Statistic::samples).min().orElse(0);
    // Satterthwaite: heavy tails make the standard error itself less certain.
    double excess = sums.fourths / (sums.squares * sums.squares) - 1.0 / point.samples();
    double freedom = excess > 0 ? Math.min(n - 1, 2 / excess) : n - 1;
    return Estimate.student(
        linear.value(), steps ? Double.NaN : sums.largest * Math.sqrt(sums.squares), freedom);
  }
}
