package org.manyfold.tables;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.manyfold.infer.DeltaMethod;
import org.manyfold.infer.PointStatistics;
import org.manyfold.input.Words;
import org.manyfold.plan.Crossing;
import org.manyfold.plan.PrecisionGoal;
import org.manyfold.plan.RootSearch;
import org.manyfold.results.Results;
import org.manyfold.results.Tally;
import org.manyfold.stats.Estimate;
import org.manyfold.stats.Moments;
import org.manyfold.study.Analysis;
import org.manyfold.study.Caveat;
import org.manyfold.study.Effort;
import org.manyfold.study.Point;
import org.manyfold.study.Quantity;
import org.manyfold.study.Study;
import org.manyfold.study.Table;
import org.manyfold.study.Warning;

/** The rows of all tables of a study, in an order that depends on the results alone. */
public final class Tables {
  /** The chance that any harmless tail of a study is called heavy. */
  private static final double FALSE_ALARM = 0.005;

  private final Study study;
  private final Results results;
  private final RowSink sink;
  private final Analysis analysis;
  private final List<String> outcomes;
  private final Map<Quantity, DeltaMethod> derivations = new HashMap<>();

  private Tables(Study study, Results results, RowSink sink) {
    this.study = study;
    this.results = results;
    this.sink = sink;
    analysis = study.analysis();
    outcomes = analysis.outcomeNames();
  }

  public static void write(Study study, Results results, RowSink sink) {
    Tables tables = new Tables(study, results, sink);
    List<Point> points = numbered(study, results);
    tables.writeCaveats(points);
    for (int number = 0; number < points.size(); number++) {
      if (results.points().contains(points.get(number))) {
        tables.writePoint(number, points.get(number));
      }
    }
    if (study.effort().search() != null) {
      tables.writeCrossings(study.effort().search());
    }
  }

  /** The points by number: those of the sweep, then in ascending order any others with results. */
  public static List<Point> numbered(Study study, Results results) {
    List<Point> points =
        new ArrayList<>(study.effort().search() == null ? study.sweep().points() : List.of());
    Set<Point> swept = new HashSet<>(points);
    results.points().stream().filter(point -> !swept.contains(point)).sorted().forEach(points::add);
    return points;
  }

  private void writeCaveats(List<Point> points) {
    for (Caveat caveat : study.caveats()) {
      if (caveat.positions().isEmpty()) {
        caveat
            .at(study.sweep().points().subList(0, 1))
            .values()
            .forEach(new RowWriter(sink, new Point(), study.sweep().names().size())::add);
        continue;
      }
      Map<Point, Warning> found = caveat.at(points);
      for (int number = 0; number < points.size() && !found.isEmpty(); number++) {
        Warning warning = found.remove(points.get(number));
        if (warning != null) {
          new RowWriter(sink, number, points.get(number)).add(warning);
        }
      }
    }
  }

  private void writePoint(long number, Point point) {
    RowWriter rows = new RowWriter(sink, number, point);
    RecordRows records = new RecordRows(study, point, rows);
    for (Tally tally : results.tallies(point, true)) {
      writeRuns(rows, tally);
      records.add(tally);
    }
    PointStatistics statistics = PointStatistics.of(study, point, results, Long.MAX_VALUE);
    PointWarnings warnings = new PointWarnings(study, number, statistics, rows);
    warnings.addOutcomes();
    records.finish(warnings);
    writeSummary(rows, statistics, warnings);
    writeOutcomes(rows, statistics);
    for (Quantity quantity : analysis.derived()) {
      Estimate estimate = estimate(quantity, statistics);
      rows.add(
          Table.DERIVED,
          quantity.name(),
          estimate.value(),
          estimate.se(),
          estimate.low(),
          estimate.high());
    }
    Effort.Precision precision = study.effort().precision();
    if (precision != null) {
      PrecisionGoal goal =
          new PrecisionGoal(
              precision,
              estimate(precision.target(), statistics),
              statistics.samples(),
              study.isRandom());
      rows.add(
          Table.EFFORT,
          precision.target().name(),
          goal.samples(),
          goal.estimate().value(),
          goal.estimate().halfWidth(),
          goal.target(),
          Words.phrase(goal.verdict()));
      warnings.addGoal(goal);
    }
  }

  private Estimate estimate(Quantity quantity, PointStatistics statistics) {
    return derivations
        .computeIfAbsent(quantity, unused -> new DeltaMethod(quantity.expr()))
        .estimate(statistics);
  }

  private void writeRuns(RowWriter rows, Tally tally) {
    int measures = analysis.measures().size();
    @Nullable Object[] cells = new Object[measures + 5];
    for (int row = 0; row < tally.size(); row++) {
      String outcome = outcomes.get(tally.outcome(row));
      cells[0] = tally.span().from() + row;
      cells[1] = tally.outcome(row) > analysis.outcomes().size() ? outcome : "ok";
      cells[2] = outcome;
      cells[3] = tally.endTime(row);
      for (int measure = 0; measure < measures; measure++) {
        cells[4 + measure] = tally.value(measure, row);
      }
      cells[4 + measures] = tally.reason(row);
      rows.add(Table.RUNS, cells);
    }
  }

  private void writeSummary(RowWriter rows, PointStatistics statistics, PointWarnings warnings) {
    for (int measure = 0; measure < analysis.measures().size(); measure++) {
      Moments moments = statistics.moments(measure);
      Estimate mean = statistics.mean(measure);
      double[] q = statistics.quantiles(measure, 0, 0.05, 0.5, 0.95, 1);
      rows.add(
          Table.SUMMARY,
          analysis.measures().get(measure).name(),
          moments.count(),
          statistics.samples() - moments.count(),
          mean.value(),
          moments.sd(),
          mean.se(),
          mean.low(),
          mean.high(),
          q[0],
          q[1],
          q[2],
          q[3],
          q[4]);
      warnings.addMeasure(
          measure, q[0], q[4], FALSE_ALARM / results.points().size() / analysis.measures().size());
    }
  }

  private void writeOutcomes(RowWriter rows, PointStatistics statistics) {
    for (int outcome = 0; outcome < outcomes.size() - (study.canFail() ? 0 : 1); outcome++) {
      Estimate share = statistics.probability(outcome);
      rows.add(
          Table.OUTCOMES,
          outcomes.get(outcome),
          statistics.count(outcome),
          statistics.samples(),
          share.value(),
          share.se(),
          share.low(),
          share.high());
    }
  }

  private void writeCrossings(Effort.Search search) {
    RootSearch searches = new RootSearch(study, search);
    List<Integer> others = IntStream.range(0, study.sweep().names().size() - 1).boxed().toList();
    long number = 0;
    for (Point point : study.sweep().points()) {
      RowWriter rows = new RowWriter(sink, number++, point.project(others));
      for (Crossing crossing : searches.crossings(point, results)) {
        rows.add(
            Table.FOUND,
            search.parameter(),
            crossing.value(),
            crossing.low(),
            crossing.high(),
            crossing.samples(),
            Words.phrase(crossing.verdict()));
        PointWarnings.ofCrossing(search, crossing)
            .ifPresent(new RowWriter(sink, point.project(others), point.size())::add);
      }
    }
  }
}
