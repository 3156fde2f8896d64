package org.manyfold.plan;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.manyfold.results.RealizationSpan;
import org.manyfold.results.Results;
import org.manyfold.stats.Estimate;
import org.manyfold.study.Effort;
import org.manyfold.study.Point;
import org.manyfold.study.Study;

/** Gives each point more realizations until its interval is narrow enough. */
final class SequentialSampling implements Plan {
  private final Study study;
  private final Effort.Precision precision;

  /** The current round of each point that is not done. */
  private final Map<Point, RealizationSpan> open = new LinkedHashMap<>();

  SequentialSampling(Study study, Effort.Precision precision) {
    this.study = study;
    this.precision = precision;
    study
        .sweep()
        .points()
        .forEach(point -> open.put(point, new RealizationSpan(point, 0, study.effort().least())));
  }

  @Override
  public List<RealizationSpan> next(Results results) {
    while (true) {
      List<RealizationSpan> finished =
          open.values().stream().filter(round -> results.has(round.point(), round.to())).toList();
      if (finished.isEmpty()) {
        return open.values().stream().flatMap(round -> results.missing(round).stream()).toList();
      }
      Iterator<TargetEstimate> estimates = TargetEstimate.of(study, results, finished).iterator();
      finished.forEach(round -> advance(round, estimates.next().estimate()));
    }
  }

  private void advance(RealizationSpan round, Estimate estimate) {
    PrecisionGoal goal = new PrecisionGoal(precision, estimate, round.to(), study.isRandom());
    if (goal.verdict() == PrecisionGoal.Verdict.NOT_MET) {
      open.put(round.point(), new RealizationSpan(round.point(), 0, goal.nextSamples()));
    } else {
      open.remove(round.point());
    }
  }
}
