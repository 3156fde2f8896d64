package org.manyfold.plan;

import java.util.List;
import org.manyfold.results.Results;
import org.manyfold.results.Span;
import org.manyfold.study.Study;

/** The rounds of a study. They depend on results alone, so a resumed run takes the same ones. */
@FunctionalInterface
public interface Plan {
  /** The realizations that have to be finished next; none once the study is complete. */
  List<Span> next(Results results);

  static Plan of(Study study) {
    if (study.effort().precision() != null) {
      return new Rounds(study, study.effort().precision());
    }
    if (study.effort().search() != null) {
      return new Searches(study, study.effort().search());
    }
    return results ->
        study.sweep().points().stream()
            .flatMap(point -> results.missing(new Span(point, 0, study.effort().least())).stream())
            .toList();
  }
}
