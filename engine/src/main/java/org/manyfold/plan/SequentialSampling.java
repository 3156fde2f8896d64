package org.manyfold.plan;

import java.util.List;
import java.util.Optional;
import org.manyfold.infer.DeltaMethod;
import org.manyfold.infer.PointStatistics;
import org.manyfold.results.RealizationSpan;
import org.manyfold.results.Results;
import org.manyfold.study.Effort;
import org.manyfold.study.Point;
import org.manyfold.study.Study;

/** Gives each point more realizations until its interval is narrow enough. */
final class SequentialSampling implements Plan {
  private final Study study;
  private final Effort.Precision precision;
  private final DeltaMethod target;
  private List<RealizationSpan> open;

  SequentialSampling(Study study, Effort.Precision precision) {
    this.study = study;
    this.precision = precision;
    target = new DeltaMethod(precision.target().expr());
    open =
        study.sweep().points().stream()
            .map(point -> new RealizationSpan(point, 0, study.effort().least()))
            .toList();
  }

  @Override
  public List<RealizationSpan> next(Results results) {
    open = open.stream().flatMap(span -> advance(span, results).stream()).toList();
    return open.stream().flatMap(span -> results.missing(span).stream()).toList();
  }

  /** The first round of a point that is not finished, if it needs one. */
  private Optional<RealizationSpan> advance(RealizationSpan round, Results results) {
    Point point = round.point();
    long samples = round.to();
    while (results.has(point, samples)) {
      PrecisionGoal goal =
          new PrecisionGoal(
              precision,
              target.estimate(PointStatistics.of(study, point, results, samples)),
              samples,
              study.isRandom());
      if (goal.verdict() != PrecisionGoal.Verdict.NOT_MET) {
        return Optional.empty();
      }
      samples = goal.nextSamples();
    }
    return Optional.of(new RealizationSpan(point, 0, samples));
  }
}
