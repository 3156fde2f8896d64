package org.manyfold.results;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.manyfold.study.Point;
import org.manyfold.study.Study;

/** The finished realizations of a study, each of them once. */
public interface Results {
  /** The points that have any. */
  Set<Point> points();

  /** The parts of a span that are not finished, in order. */
  List<RealizationSpan> missing(RealizationSpan wanted);

  /** The tallies that overlap a span, in order. */
  Iterable<Tally> tallies(RealizationSpan span, Tally.Detail detail);

  /** The parts of a span that are finished, in order and as few as can be. */
  default List<RealizationSpan> finished(RealizationSpan span) {
    List<RealizationSpan> parts = new ArrayList<>();
    long next = span.from();
    for (RealizationSpan gap : missing(span)) {
      parts.add(new RealizationSpan(span.point(), next, gap.from()));
      next = gap.to();
    }
    parts.add(new RealizationSpan(span.point(), next, span.to()));
    parts.removeIf(part -> part.size() == 0);
    return parts;
  }

  /** Fills an empty reduction with a span, and returns it or a filled copy. */
  default <R extends Reduction<R>> R reduce(RealizationSpan span, R reduction) {
    for (Tally tally : tallies(span, reduction.detail())) {
      reduction.add(tally, tally.firstRow(span), tally.endRow(span));
    }
    return reduction;
  }

  /** An answer for each span. */
  default List<byte[]> ask(Study study, PointQuery query, List<RealizationSpan> spans) {
    return spans.stream().map(span -> query.answer(study, this, span)).toList();
  }

  /** Whether a point has its first realizations, so many. */
  default boolean has(Point point, long count) {
    return missing(new RealizationSpan(point, 0, count)).isEmpty();
  }
}
