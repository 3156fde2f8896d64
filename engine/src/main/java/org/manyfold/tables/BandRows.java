package org.manyfold.tables;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.manyfold.expr.Evaluator;
import org.manyfold.model.TimeGrid;
import org.manyfold.results.RealizationSpan;
import org.manyfold.results.Results;
import org.manyfold.stats.Census;
import org.manyfold.stats.Estimate;
import org.manyfold.stats.OrderStatistics;
import org.manyfold.stats.QuantileRanks;
import org.manyfold.study.RecordSpec;
import org.manyfold.study.SampleSchedule;
import org.manyfold.study.Study;
import org.manyfold.study.Table;

/** The exact quantiles of a series at one point, worked out for a stretch of its times at once. */
final class BandRows {
  private static final int VALUES_IN_MEMORY = 1 << 22;
  private static final int VALUES_IN_CENSUS = 1 << 14;

  /** What a time takes besides its values, counted in values, for each level. */
  private static final int OVERHEAD = 50;

  private final Results results;
  private final RealizationSpan span;
  private final int number;
  private final RecordSpec record;
  private final TimeGrid timeGrid;
  private final SampleSchedule schedule;
  private final double[] levels;

  /** By time, of the values that exist. */
  private final long[] counts;

  private final double[] min;
  private final double[] max;

  /** By count, which most times share. */
  private final Map<Long, List<QuantileRanks>> ranks = new HashMap<>();

  private int reached;

  BandRows(Study study, Results results, RealizationSpan all, int number) {
    Evaluator scope = all.point().scope();
    this.results = results;
    this.number = number;
    record = study.analysis().records().get(number);
    span = all.head(record.banded(scope));
    timeGrid = study.timeGrid(all.point());
    schedule = record.schedule(scope, timeGrid);
    levels = record.levels(scope);
    counts = new long[(int) schedule.count()];
    min = new double[counts.length];
    max = new double[counts.length];
    Arrays.fill(min, Double.POSITIVE_INFINITY);
    Arrays.fill(max, Double.NEGATIVE_INFINITY);
  }

  void write(RowWriter rows) {
    Traces.forEach(results, span, number, this::count);
    for (int from = 0; from < reached; ) {
      List<OrderStatistics> stretch = stretch(from);
      narrow(from, stretch);
      for (OrderStatistics order : stretch) {
        for (QuantileRanks level : ranks(from)) {
          Estimate estimate = level.estimate(order);
          rows.add(
              Table.BANDS,
              record.name(),
              timeGrid.clockOfSample(schedule.sample(from)),
              level.level(),
              estimate.value(),
              level.count(),
              estimate.low(),
              estimate.high());
        }
        from++;
      }
      ranks.clear();
    }
  }

  private void count(double[] values) {
    reached = Math.max(reached, values.length);
    for (int n = 0; n < values.length; n++) {
      if (Double.isFinite(values[n])) {
        counts[n]++;
        min[n] = Math.min(min[n], values[n]);
        max[n] = Math.max(max[n], values[n]);
      }
    }
  }

  private List<QuantileRanks> ranks(int time) {
    return ranks.computeIfAbsent(
        counts[time],
        count -> Arrays.stream(levels).mapToObj(level -> QuantileRanks.of(count, level)).toList());
  }

  /** As many times as fit in memory. */
  private List<OrderStatistics> stretch(int from) {
    List<OrderStatistics> stretch = new ArrayList<>();
    long values = 0;
    for (int n = from; n < reached && values < VALUES_IN_MEMORY; n++) {
      long[] wanted = ranks(n).stream().flatMapToLong(QuantileRanks::ranks).toArray();
      stretch.add(
          new OrderStatistics(counts[n], min[n], max[n], VALUES_IN_CENSUS, Arrays.stream(wanted)));
      // At worst each rank has a census of its own.
      values +=
          OVERHEAD * (1L + levels.length)
              + Math.min(counts[n], (long) wanted.length * VALUES_IN_CENSUS);
    }
    return stretch;
  }

  private void narrow(int from, List<OrderStatistics> stretch) {
    while (stretch.stream().anyMatch(order -> !order.wanted().isEmpty())) {
      Traces.forEach(
          results,
          span,
          number,
          values -> {
            for (int n = from; n < Math.min(values.length, from + stretch.size()); n++) {
              for (Census census : stretch.get(n - from).wanted()) {
                census.add(values[n]);
              }
            }
          });
      stretch.forEach(order -> order.narrow(order.wanted()));
    }
  }
}
