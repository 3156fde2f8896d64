package org.manyfold.journal;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.manyfold.results.ByteCodec;
import org.manyfold.results.PointQuery;
import org.manyfold.results.RealizationSpan;
import org.manyfold.results.Reduction;
import org.manyfold.study.Study;
import org.manyfold.task.Chunks;
import org.manyfold.task.TaskRunner;

/** Spreads the passes over a journal across tasks: by point, or by range where points are few. */
record JournalQueries(Journal journal, SegmentFormat format, TaskRunner tasks) {
  private static final long MOST_RANGES = 1024;
  private static final long WORTH_KEEPING = 4096;
  private static final double CHUNK_SECONDS = 0.05;

  /** What the rounds of tasks take that the driver needs for one point. */
  private static final double COORDINATION_SECONDS = 1;

  <R extends Reduction<R>> R reduce(RealizationSpan span, R empty) throws IOException {
    List<RealizationSpan> finished = journal.finished(span);
    long end = finished.get(finished.size() - 1).to();
    long length =
        empty.isDivisible()
            ? Reduction.RANGE * (1 + end / Reduction.RANGE / MOST_RANGES)
            : Long.MAX_VALUE;
    List<RangePass<R>> passes = new ArrayList<>();
    for (long from = span.from(); from < end; ) {
      RealizationSpan range =
          new RealizationSpan(span.point(), from, end).head(length - from % length);
      passes.add(new RangePass<>(journal.slice(List.of(range)), range, empty));
      from = range.to();
    }
    List<R> whole = new ArrayList<>();
    tasks.run(
        passes,
        part -> {
          if (whole.isEmpty()) {
            whole.add(part);
          } else {
            whole.get(0).append(part);
          }
        });
    return whole.get(0);
  }

  List<byte[]> ask(Study study, PointQuery query, List<RealizationSpan> spans, AnswerCache cache)
      throws IOException {
    Map<RealizationSpan, byte[]> answers = new HashMap<>();
    Map<RealizationSpan, String> keys = new HashMap<>();
    List<RealizationSpan> open = new ArrayList<>();
    for (RealizationSpan span : new LinkedHashSet<>(spans)) {
      List<RealizationSpan> finished = journal.finished(span);
      String key =
          RealizationSpan.size(finished) < WORTH_KEEPING ? null : key(query, span, finished);
      byte[] known = key == null ? null : cache.get(key);
      if (known != null) {
        answers.put(span, known);
      } else {
        open.add(span);
        if (key != null) {
          keys.put(span, key);
        }
      }
    }
    Set<RealizationSpan> large = large(open);
    open.removeIf(large::contains);
    large.forEach(span -> answers.put(span, query.answer(study, journal, span)));
    Iterator<RealizationSpan> asked = open.iterator();
    tasks.run(
        Chunks.<RealizationSpan>of(open, this::seconds, CHUNK_SECONDS).stream()
            .map(chunk -> new PointAnswers(journal.slice(chunk), query, chunk))
            .toList(),
        chunk -> chunk.forEach(answer -> answers.put(asked.next(), answer)));
    keys.forEach((span, key) -> cache.put(key, requireNonNull(answers.get(span))));
    return spans.stream().map(span -> requireNonNull(answers.get(span))).toList();
  }

  private String key(PointQuery query, RealizationSpan span, List<RealizationSpan> finished) {
    return ByteCodec.fingerprint(
        out -> {
          ByteCodec.writeText(out, query.name());
          out.write(format.encode(span));
          for (RealizationSpan part : finished) {
            out.write(format.encode(part));
          }
        });
  }

  private double seconds(RealizationSpan span) {
    return PointAnswers.seconds(journal.slice(List.of(span)), 1);
  }

  /** The spans that are quicker one after the other, in ranges, than each in a task of its own. */
  private Set<RealizationSpan> large(List<RealizationSpan> spans) {
    List<RealizationSpan> divisible =
        spans.stream()
            .filter(span -> RealizationSpan.size(journal.finished(span)) > 2 * Reduction.RANGE)
            .toList();
    double[] seconds = divisible.stream().mapToDouble(this::seconds).toArray();
    Set<RealizationSpan> large = new LinkedHashSet<>();
    for (int i = 0; i < seconds.length; i++) {
      double own = seconds[i];
      if (own
          > COORDINATION_SECONDS
              * Arrays.stream(seconds).filter(other -> other >= own / 2).count()) {
        large.add(divisible.get(i));
      }
    }
    return large;
  }
}
