package org.manyfold.journal;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.manyfold.results.RealizationSpan;
import org.manyfold.study.Point;

/** The frames that count, by point and realization. No two of them overlap. */
final class FrameIndex {
  private final Map<Point, NavigableMap<Long, Frame>> byPoint = new HashMap<>();
  private long realizations;

  /** Adds a frame unless one of its realizations is there already, and returns whether it did. */
  boolean add(Frame frame) {
    RealizationSpan span = frame.span();
    NavigableMap<Long, Frame> frames =
        byPoint.computeIfAbsent(span.point(), unused -> new TreeMap<>());
    Map.Entry<Long, Frame> before = frames.lowerEntry(span.to());
    if (before != null && before.getValue().span().to() > span.from()) {
      return false;
    }
    frames.put(span.from(), frame);
    realizations += span.size();
    return true;
  }

  /** Puts a frame in the place of those that it was merged from. */
  void replace(Frame merged) {
    RealizationSpan span = merged.span();
    NavigableMap<Long, Frame> frames = requireNonNull(byPoint.get(span.point()));
    frames.subMap(span.from(), span.to()).clear();
    frames.put(span.from(), merged);
  }

  long realizations() {
    return realizations;
  }

  Set<Point> points() {
    return Collections.unmodifiableSet(byPoint.keySet());
  }

  /** Those that overlap a span, in order. */
  Collection<Frame> frames(RealizationSpan span) {
    NavigableMap<Long, Frame> frames = byPoint.get(span.point());
    if (frames == null || span.size() <= 0) {
      return List.of();
    }
    Map.Entry<Long, Frame> first = frames.floorEntry(span.from());
    boolean reaches = first != null && first.getValue().span().to() > span.from();
    return frames
        .subMap(first != null && reaches ? first.getKey() : span.from(), span.to())
        .values();
  }

  List<RealizationSpan> missing(RealizationSpan wanted) {
    List<RealizationSpan> gaps = new ArrayList<>();
    long next = wanted.from();
    for (Frame frame : frames(wanted)) {
      long start = Math.min(frame.span().from(), wanted.to());
      if (start > next) {
        gaps.add(new RealizationSpan(wanted.point(), next, start));
      }
      next = Math.max(next, frame.span().to());
    }
    if (next < wanted.to()) {
      gaps.add(new RealizationSpan(wanted.point(), next, wanted.to()));
    }
    return gaps;
  }
}
