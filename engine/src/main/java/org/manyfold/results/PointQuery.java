package org.manyfold.results;

import java.io.Serializable;
import org.manyfold.study.Study;

/** A short answer from the realizations of one point, which can be worked out anywhere and kept. */
public interface PointQuery extends Serializable {
  /** It depends on the finished realizations of the span and on the study's estimates alone. */
  byte[] answer(Study study, Results results, RealizationSpan span);

  /** Tells its kept answers from those of other queries. */
  String name();
}
