package org.manyfold.journal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.manyfold.batch.Batch;
import org.manyfold.fs.Claim;
import org.manyfold.fs.Storage;
import org.manyfold.results.RealizationSpan;
import org.manyfold.results.Results;
import org.manyfold.study.Point;

/** The saved states of one journal's unfinished realizations. */
public final class Checkpoints {
  /** A round's work: what goes on from checkpoints, and the rest. */
  public record Division(List<Checkpoint> resumed, List<RealizationSpan> fresh) {}

  private final Storage storage;
  private final JournalFiles files;
  private final Results finished;
  private final Claim claim;

  Checkpoints(Storage storage, JournalFiles files, Results finished, Claim claim) {
    this.storage = storage;
    this.files = files;
    this.finished = finished;
    this.claim = claim;
  }

  /** Deletes those that are damaged or overtaken, and returns the others, furthest first. */
  public List<Checkpoint> prune() throws IOException {
    List<Checkpoint> useful = new ArrayList<>();
    Set<String> useless = new HashSet<>();
    for (Storage.Item item : storage.list(JournalFiles.FOLDER)) {
      if (files.isCheckpoint(item.name())) {
        files
            .describe(storage, JournalFiles.FOLDER + "/" + item.name())
            .filter(
                found ->
                    found.work().spans().stream()
                        .allMatch(span -> finished.finished(span).isEmpty()))
            .ifPresentOrElse(useful::add, () -> useless.add(item.name()));
      }
    }
    if (!useless.isEmpty()) {
      storage.sweep(JournalFiles.FOLDER, claim, useless::contains);
    }
    useful.sort(Comparator.comparingDouble(checkpoint -> -checkpoint.work().seconds()));
    return useful;
  }

  /** A checkpoint is resumed only if the round asks for all of its realizations. */
  public static Division divide(List<RealizationSpan> round, List<Checkpoint> furthestFirst) {
    if (furthestFirst.isEmpty()) {
      return new Division(List.of(), round);
    }
    Map<Point, List<RealizationSpan>> open = new LinkedHashMap<>();
    round.forEach(
        span -> open.computeIfAbsent(span.point(), unused -> new ArrayList<>()).add(span));
    List<Checkpoint> resumed = new ArrayList<>();
    for (Checkpoint checkpoint : furthestFirst) {
      List<RealizationSpan> spans = checkpoint.work().spans();
      if (checkpoint.work().seconds() > 0
          && spans.stream()
              .allMatch(
                  span ->
                      open.getOrDefault(span.point(), List.of()).stream()
                          .anyMatch(outer -> holds(outer, span)))) {
        spans.forEach(
            span -> open.computeIfPresent(span.point(), (point, left) -> without(left, span)));
        resumed.add(checkpoint);
      }
    }
    return new Division(resumed, open.values().stream().flatMap(List::stream).toList());
  }

  private static boolean holds(RealizationSpan outer, RealizationSpan inner) {
    return outer.from() <= inner.from() && inner.to() <= outer.to();
  }

  private static List<RealizationSpan> without(List<RealizationSpan> spans, RealizationSpan cut) {
    return spans.stream()
        .flatMap(
            span ->
                holds(span, cut)
                    ? Stream.of(span.head(cut.from() - span.from()), span.after(cut))
                    : Stream.of(span))
        .filter(span -> span.size() > 0)
        .toList();
  }

  public Checkpoint save(Batch.Paused paused) throws IOException {
    return files.save(storage, paused);
  }

  public void delete(Checkpoint checkpoint) throws IOException {
    storage.delete(checkpoint.file());
  }
}
