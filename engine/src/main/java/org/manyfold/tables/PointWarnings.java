package org.manyfold.tables;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.manyfold.expr.Op;
import org.manyfold.expr.StatisticKind;
import org.manyfold.infer.HeavyTail;
import org.manyfold.infer.PointStatistics;
import org.manyfold.infer.StatisticWarnings;
import org.manyfold.input.Numbers;
import org.manyfold.input.Words;
import org.manyfold.model.TimeGrid;
import org.manyfold.plan.Crossing;
import org.manyfold.plan.PrecisionGoal;
import org.manyfold.study.Effort;
import org.manyfold.study.Outcome;
import org.manyfold.study.Quantity;
import org.manyfold.study.RecordSpec;
import org.manyfold.study.SampleSchedule;
import org.manyfold.study.Study;
import org.manyfold.study.Warning;

/** The warnings that the results of one point give cause for. */
public final class PointWarnings {
  /** Stands for the result folder in a command, as a table does not know where it lies. */
  public static final String FOLDER = "manyfold replay DIR";

  private final Study study;

  private final PointStatistics statistics;
  private final PointDigest rows;
  private final Map<String, String> survivalAdvice;

  PointWarnings(
      Study study,
      PointStatistics statistics,
      PointDigest rows,
      Map<String, String> survivalAdvice) {
    this.study = study;
    this.statistics = statistics;
    this.rows = rows;
    this.survivalAdvice = survivalAdvice;
  }

  private String ofAll(long count) {
    return Numbers.count(count) + " of " + Numbers.count(statistics.samples(), "realization");
  }

  private long count(String outcome) {
    return statistics.count(study.analysis().outcomeNumber(outcome));
  }

  void addOutcomes() {
    addAborted(Warning.Kind.DIVERGED, Outcome.DIVERGED);
    addAborted(Warning.Kind.FAILED, Outcome.FAILED);
    // Beside a single outcome, undecided is simply its opposite.
    if (count(Outcome.UNDECIDED) > 0 && study.analysis().outcomes().size() > 1) {
      rows.add(
          new Warning(
              Warning.Kind.UNDECIDED,
              Outcome.UNDECIDED,
              ofAll(count(Outcome.UNDECIDED))
                  + " met no outcome and count as undecided. If they should have, raise time.end or"
                  + " add an outcome."));
    }
  }

  private void addAborted(Warning.Kind kind, String status) {
    if (count(status) == 0) {
      return;
    }
    PointStatistics.Example example =
        statistics.first(study.analysis().outcomeNumber(status)).orElseThrow();
    String first =
        String.valueOf(example.reason()).replaceAll("\\.$", "")
            + ". See it with: "
            + FOLDER
            + " "
            + PointDigest.NUMBER
            + " --realization "
            + example.realization()
            + (study.model() == null ? " --jar JAR" : "");
    rows.add(
        new Warning(
            kind,
            status,
            ofAll(count(status))
                + " "
                + status
                + ", and the means leave out what they did not reach. The first: "
                + first));
  }

  /** With the least and the largest value. */
  void addMeasure(int measure, double min, double max) {
    String name = study.analysis().measures().get(measure).name();
    long missing = statistics.samples() - statistics.moments(measure).count();
    if (missing > count(Outcome.DIVERGED) + count(Outcome.FAILED)) {
      String advice = survivalAdvice.get(name);
      rows.add(
          new Warning(
              Warning.Kind.CENSORED,
              name,
              missing == statistics.samples()
                  ? name
                      + " is NULL in every realization. If it should have a value, raise time.end,"
                      + " or see its path with replay."
                  : name
                      + " is NULL in "
                      + ofAll(missing)
                      + ", and its mean and its quantiles in summary are over the others"
                      + (advice != null
                          ? ", so the longest waits are left out. Raise time.end, or report it as a"
                              + " conditional mean. "
                              + advice
                          : ". Report it as a conditional mean, or give it a value in every"
                              + " run.")));
    }
    HeavyTail.of(statistics, measure, min, max)
        .ifPresent(
            tail ->
                rows.add(
                    new Warning(
                        Warning.Kind.TAIL,
                        name,
                        "One run makes "
                            + Math.round(100 * tail.share())
                            + "% of the variance of "
                            + name
                            + ", whose tail is heavy. Runs too rare to be seen yet may decide its"
                            + " mean, so the interval is not to be trusted. Derive median("
                            + name
                            + "), measure its logarithm, or count the extreme runs as an outcome."),
                    tail));
  }

  /** Of the derived quantities, and of what {@code until} or {@code find} goes by. */
  void addStatistics() {
    Set<Warning> found = new LinkedHashSet<>();
    study
        .analysis()
        .derived()
        .forEach(quantity -> found.addAll(StatisticWarnings.of(quantity, statistics)));
    Effort effort = study.effort();
    if (effort.precision() != null) {
      found.addAll(StatisticWarnings.of(effort.precision().target(), statistics));
    }
    if (effort.search() != null) {
      found.addAll(StatisticWarnings.of(effort.search().target(), statistics));
    }
    found.forEach(rows::add);
  }

  void addSeries() {
    List<RecordSpec> records = study.analysis().records();
    Map<Integer, long[]> series = new TreeMap<>();
    IntStream.range(0, records.size())
        .filter(number -> records.get(number).kind() == RecordSpec.Kind.SERIES)
        .forEach(number -> series.put(number, new long[0]));
    if (!series.isEmpty()) {
      statistics
          .rows()
          .reduce(new SeriesCounts(series))
          .byRecord()
          .forEach((number, counts) -> addSeries(records.get(number), counts));
    }
  }

  /** Runs that diverged or failed have a warning of their own. */
  void addSurvival() {
    List<RecordSpec> records = study.analysis().records();
    for (int number = 0; study.analysis().stopsEarly() && number < records.size(); number++) {
      if (records.get(number).kind() != RecordSpec.Kind.SURVIVAL) {
        continue;
      }
      String name = records.get(number).name();
      long censored = statistics.rows().reduce(new CensoredRuns(number)).count();
      if (censored > count(Outcome.DIVERGED) + count(Outcome.FAILED)) {
        rows.add(
            new Warning(
                Warning.Kind.CENSORED,
                name,
                ofAll(censored)
                    + " stopped while the survival record "
                    + name
                    + " was waiting, and the curve takes them to go on like the others. If stopping"
                    + " says something about the wait, that is biased: remove the stop rule, or"
                    + " report the probabilities of the outcomes."));
      }
    }
  }

  /** With the realizations at each time of a series. */
  private void addSeries(RecordSpec record, long[] counts) {
    TimeGrid timeGrid = study.timeGrid(statistics.point());
    SampleSchedule schedule = record.schedule(statistics.point().scope(), timeGrid);
    LongUnaryOperator present = n -> n < counts.length ? counts[(int) n] : 0;
    long lost = statistics.samples() - present.applyAsLong(schedule.count() - 1);
    if (lost > count(Outcome.DIVERGED) + count(Outcome.FAILED)) {
      long first =
          LongStream.range(0, schedule.count())
              .filter(n -> present.applyAsLong(n) < statistics.samples())
              .findFirst()
              .orElseThrow();
      rows.add(
          new Warning(
              Warning.Kind.CENSORED,
              record.name(),
              "From t = "
                  + Numbers.rounded(timeGrid.clockOfSample(schedule.sample(first)), 6)
                  + " on, the series "
                  + record.name()
                  + (record.quantiles().isEmpty() ? " is a mean" : " and its bands are")
                  + " over the runs that are left: by its end "
                  + ofAll(lost)
                  + " have stopped or have no value. For a mean over all runs, use no stop rule."));
    }
  }

  void addGoal(PrecisionGoal goal) {
    String name = goal.precision().target().name();
    if (goal.verdict() == PrecisionGoal.Verdict.MAX_REACHED
        || goal.verdict() == PrecisionGoal.Verdict.NOT_MET) {
      rows.add(
          new Warning(
              Warning.Kind.EFFORT,
              name,
              "The precision is not met for "
                  + name
                  + " ("
                  + Words.phrase(goal.verdict())
                  + "). Raise realizations.max, or widen within."));
    } else if (goal.verdict() == PrecisionGoal.Verdict.NO_SPREAD && study.isRandom()) {
      rows.add(
          new Warning(
              Warning.Kind.EFFORT,
              name,
              (hasQuantile(goal.precision().target())
                      ? "The realizations that decide "
                          + name
                          + " are tied, so its interval has no width."
                      : "All realizations agree on " + name + ", so its error is unknown.")
                  + " If a rare event could change it, raise realizations.min."));
    }
  }

  private static boolean hasQuantile(Quantity quantity) {
    return quantity.expr().find(Op.STATISTIC).stream()
        .map(StatisticKind::of)
        .anyMatch(kind -> kind == StatisticKind.MEDIAN || kind == StatisticKind.QUANTILE);
  }

  /** Empty for a search that has found its one crossing. */
  static Optional<Warning> ofCrossing(Effort.Search search, Crossing crossing) {
    String advice =
        switch (crossing.verdict()) {
          case FOUND -> "";
          case ONE_OF_SEVERAL -> "Narrow find.between to the one that you mean.";
          case NO_CROSSING -> "Widen find.between.";
          case NOT_SETTLED ->
              "The runs could not tell on which side of the level some values lie. Raise find.max.";
          case POLE ->
              "The quantity changes sign through infinity, between "
                  + Numbers.rounded(crossing.low(), 6)
                  + " and "
                  + Numbers.rounded(crossing.high(), 6)
                  + ", without meeting the level.";
          case MAX_REACHED -> "Raise find.max, or widen within.";
          case UNDEFINED -> "The quantity is NULL where it was needed. Narrow find.between.";
          case UNFINISHED -> "Run the study again to go on.";
        };
    return Optional.of(advice)
        .filter(text -> !text.isEmpty())
        .map(
            text ->
                new Warning(
                    Warning.Kind.EFFORT,
                    search.target().name(),
                    "The search has no single, located crossing ("
                        + Words.phrase(crossing.verdict())
                        + "). "
                        + text));
  }
}
