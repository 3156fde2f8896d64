package org.manyfold.infer;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.expr.StatisticCall;
import org.manyfold.expr.TimeReduction;
import org.manyfold.results.Reduction;
import org.manyfold.results.Tally;
import org.manyfold.stats.Estimate;
import org.manyfold.stats.OrderStatistics;
import org.manyfold.stats.QuantileRanks;
import org.manyfold.study.Study;

/**
 * {@code median} or {@code quantile} of a measure. A first-passage time that is NULL is a wait
 * longer than all others, and keeps its place in the order. Any other NULL is left out.
 */
final class SampleQuantile implements Statistic {
  private static final long serialVersionUID = 1;

  /** A value that fills one of so many parts of the interval makes the quantile coarse. */
  private static final int PARTS = 8;

  /** How the realizations lie about a value, and how many that are NULL ended before a time. */
  private static final class Counts implements Reduction<Counts> {
    private static final long serialVersionUID = 1;

    private final OutcomeFilter filter;
    private final int measure;
    private final double threshold;
    private final double horizon;
    private long below;
    private long equal;
    private long endedEarly;

    Counts(OutcomeFilter filter, int measure, double threshold, double horizon) {
      this.filter = filter;
      this.measure = measure;
      this.threshold = threshold;
      this.horizon = horizon;
    }

    @Override
    public void add(Tally tally, int from, int to) {
      for (int row = from; row < to; row++) {
        if (filter.passes(tally, row)) {
          double value = tally.value(measure, row);
          below += value < threshold ? 1 : 0;
          equal += value == threshold ? 1 : 0;
          endedEarly += Double.isNaN(value) && tally.endTime(row) < horizon ? 1 : 0;
        }
      }
    }

    @Override
    public void append(Counts later) {
      below += later.below;
      equal += later.equal;
      endedEarly += later.endedEarly;
    }
  }

  private final boolean waits;
  private final QuantileRanks ranks;
  private final Estimate estimate;
  private final boolean coarse;
  private final Counts counts;

  /** The share of the realizations at the threshold that count as below the quantile. */
  private final double tiesBelow;

  private final double scale;

  SampleQuantile(StatisticCall call, PointStatistics point) {
    int measure = call.subject();
    waits = isPassageTime(point.study(), measure);
    long count = waits ? point.samples() : point.moments(measure).count();
    double level = point.point().scope().value(call.level());
    // A search tries values that no check of the study has seen.
    ranks = level > 0 && level < 1 ? QuantileRanks.of(count, level) : QuantileRanks.of(0, 0.5);
    long[] marks =
        LongStream.rangeClosed(0, PARTS)
            .map(part -> ranks.low() + (ranks.high() - ranks.low()) * part / PARTS)
            .distinct()
            .toArray();
    OrderStatistics order =
        point.orderStatistics(measure, LongStream.concat(ranks.ranks(), Arrays.stream(marks)));
    estimate = ranks.estimate(order);
    coarse =
        IntStream.range(1, marks.length)
            .anyMatch(i -> order.at(marks[i - 1]) == order.at(marks[i]));
    double horizon = Double.isNaN(estimate.high()) ? estimate.value() : estimate.high();
    counts =
        point.rows().reduce(new Counts(point.filter(), measure, order.at(ranks.below()), horizon));
    double wanted = level * count - counts.below;
    tiesBelow = Math.max(0, Math.min(1, wanted / counts.equal));
    double squares =
        counts.below * (1 - level) * (1 - level)
            + counts.equal * (tiesBelow - level) * (tiesBelow - level)
            + (count - counts.below - counts.equal) * level * level;
    scale = estimate.se() == 0 ? 0 : estimate.se() / Math.sqrt(squares);
  }

  private static boolean isPassageTime(Study study, int measure) {
    Expr e = study.analysis().measures().get(measure).expr();
    return e.find(Op.TIME_REDUCTION).stream()
        .filter(node -> TimeReduction.of(node) == TimeReduction.FIRST_TIME)
        .anyMatch(node -> e.equals(Algebra.add(study.equations().timing().start(), node)));
  }

  QuantileRanks ranks() {
    return ranks;
  }

  /** Whether NULL stands for a wait that had not ended. */
  boolean ranksNullsLast() {
    return waits;
  }

  /** Of those waits, the ones that were broken off too soon to know their side of the interval. */
  long endedEarly() {
    return waits ? counts.endedEarly : 0;
  }

  @Override
  public double value() {
    return estimate.value();
  }

  @Override
  public long samples() {
    return ranks.count();
  }

  @Override
  public Optional<Estimate> interval() {
    return Optional.of(estimate);
  }

  @Override
  public boolean isCoarse() {
    return coarse;
  }

  @Override
  public double grain() {
    double width = estimate.high() - estimate.low();
    return coarse ? width : width * (counts.equal + 1.0) / (double) (ranks.high() - ranks.low());
  }

  /** Bahadur's: all that counts is the side of the quantile on which a realization lies. */
  @Override
  public double influence(Tally tally, int row) {
    double value = tally.value(counts.measure, row);
    if (!counts.filter.passes(tally, row) || (Double.isNaN(value) && !waits)) {
      return 0;
    }
    double below = value < counts.threshold ? 1 : value == counts.threshold ? tiesBelow : 0;
    return (ranks.level() - below) * scale;
  }
}
