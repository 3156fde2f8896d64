package org.manyfold.kernel;

import java.util.List;
import org.manyfold.expr.Expr;
import org.manyfold.lanes.Pass;
import org.manyfold.lanes.Routine;
import org.manyfold.lanes.Value;
import org.manyfold.lower.Build;
import org.manyfold.lower.Site;
import org.manyfold.lower.Stage;
import org.manyfold.model.Revision;
import org.manyfold.model.Source;
import org.manyfold.random.LaneGenerator;

/** The variates of one source of randomness, from a generator of its own. */
interface Draws {
  static Draws of(Build build, Source source, boolean rowByRow) {
    return build.model().has(Revision.ONE_WORD_NORMALS)
        ? new WordDraws(build, source, rowByRow)
        : new PairedDraws(build, source);
  }

  Source source();

  LaneGenerator generator();

  /** Adds what has to be drawn ahead of the first step. */
  default void addStart(Routine routine) {}

  /**
   * Adds the passes that make the next variate of every element, unless {@link #rowPasses} do.
   *
   * @param second whether this is the second of two successive draws
   */
  void addTo(Routine routine, boolean second);

  /** The passes that a step runs ahead of each of its rows, if the variates are drawn that way. */
  default List<Pass> rowPasses(Stage stage) {
    return List.of();
  }

  /** The latest variate of the element that a reference means. */
  Value value(Site site, Expr reference);
}
