package org.manyfold.kernel;

import org.manyfold.expr.Expr;
import org.manyfold.lanes.Routine;
import org.manyfold.lanes.Value;
import org.manyfold.lower.Site;
import org.manyfold.model.Source;
import org.manyfold.random.LaneGenerator;

/** The variates of one source of randomness, from a generator of its own. */
interface Draws {
  Source source();

  LaneGenerator generator();

  /**
   * Adds the passes that make the next variate of every element.
   *
   * @param second whether this is the second of two successive draws
   */
  void addTo(Routine routine, boolean second);

  /** The latest variate of the element that a reference means. */
  Value value(Site site, Expr reference);
}
