package org.manyfold.results;

import java.util.List;
import java.util.Set;
import org.manyfold.study.Point;

/** The finished realizations of a study, each of them once. */
public interface Results {
  /** The points that have any. */
  Set<Point> points();

  /** The parts of a span that are not finished, in order. */
  List<RealizationSpan> missing(RealizationSpan wanted);

  /** The tallies of a point in order. They can be gone through any number of times. */
  Iterable<Tally> tallies(Point point, boolean withRecords);

  /** Whether a point has its first realizations, so many. */
  default boolean has(Point point, long count) {
    return missing(new RealizationSpan(point, 0, count)).isEmpty();
  }
}
