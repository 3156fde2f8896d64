package org.manyfold.infer;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.manyfold.results.Reduction;
import org.manyfold.results.Tally;
import org.manyfold.stats.Moments;

/** The exact sums, counts and extremes of some realizations. */
final class Totals implements Reduction<Totals> {
  private static final long serialVersionUID = 1;

  private final OutcomeFilter filter;
  final Indicator[] indicators;
  final Moments[] moments;
  final double[] min;
  final double[] max;

  /** How often each measure took the lower value of its indicator, and the higher. */
  final long[][] extremes;

  /** By outcome. */
  final long[] counts;

  final PointStatistics.@Nullable Example[] firsts;

  Totals(OutcomeFilter filter, Indicator[] indicators, int outcomes) {
    this.filter = filter;
    this.indicators = indicators;
    moments = new Moments[indicators.length];
    Arrays.setAll(moments, unused -> new Moments());
    min = new double[indicators.length];
    max = new double[indicators.length];
    Arrays.fill(min, Double.POSITIVE_INFINITY);
    Arrays.fill(max, Double.NEGATIVE_INFINITY);
    extremes = new long[indicators.length][2];
    counts = new long[outcomes];
    firsts = new PointStatistics.Example[outcomes];
  }

  @Override
  public void add(Tally tally, int from, int to) {
    for (int row = from; row < to; row++) {
      if (filter.passes(tally, row) && counts[tally.outcome(row)]++ == 0) {
        firsts[tally.outcome(row)] =
            new PointStatistics.Example(tally.span().from() + row, tally.reason(row));
      }
    }
    for (int measure = 0; measure < moments.length; measure++) {
      for (int row = from; row < to; row++) {
        add(measure, filter.value(tally, measure, row));
      }
    }
  }

  private void add(int measure, double value) {
    if (!Double.isNaN(value)) {
      moments[measure].add(value);
      min[measure] = Math.min(min[measure], value);
      max[measure] = Math.max(max[measure], value);
      extremes[measure][0] += value == indicators[measure].low() ? 1 : 0;
      extremes[measure][1] += value == indicators[measure].high() ? 1 : 0;
    }
  }

  @Override
  public void append(Totals later) {
    for (int outcome = 0; outcome < counts.length; outcome++) {
      firsts[outcome] = counts[outcome] == 0 ? later.firsts[outcome] : firsts[outcome];
      counts[outcome] += later.counts[outcome];
    }
    for (int measure = 0; measure < moments.length; measure++) {
      moments[measure].add(later.moments[measure]);
      min[measure] = Math.min(min[measure], later.min[measure]);
      max[measure] = Math.max(max[measure], later.max[measure]);
      extremes[measure][0] += later.extremes[measure][0];
      extremes[measure][1] += later.extremes[measure][1];
    }
  }
}
