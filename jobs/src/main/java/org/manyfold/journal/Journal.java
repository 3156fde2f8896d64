package org.manyfold.journal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.manyfold.results.EncodedTally;
import org.manyfold.results.PointQuery;
import org.manyfold.results.RealizationSpan;
import org.manyfold.results.Reduction;
import org.manyfold.study.Study;

/** All finished work of a study or of one variant. Work that was committed twice counts once. */
public final class Journal extends FrameResults {
  private static final long WELL_SIZED = 16L << 20;

  /** A pass over so many is no work for a task. */
  private static final long FEW_ROWS = 1 << 17;

  private final Journals folder;
  private final JournalFiles files;
  private final JournalQueries queries;
  private final @Nullable AnswerCache answers;
  private final Set<String> smallFiles = new TreeSet<>();
  private final Set<String> damagedFiles = new TreeSet<>();

  /** Only the study's own journal has {@code answers}, as tasks know no other study. */
  Journal(Journals folder, JournalFiles files, @Nullable AnswerCache answers) {
    super(folder.storage);
    this.folder = folder;
    this.files = files;
    this.answers = answers;
    queries = new JournalQueries(this, folder.format, folder.tasks);
  }

  /** Returns the segments with the frames that count, without those that have none. */
  List<Segment> admit(Collection<Segment> segments) {
    Set<Frame> counted = new HashSet<>();
    segments.stream()
        .flatMap(segment -> segment.frames().stream())
        // Merged frames first, as a merge that was cut off leaves some of their parts behind.
        .sorted(Comparator.comparingLong(frame -> -frame.span().size()))
        .forEachOrdered(
            frame -> {
              if (index.add(frame)) {
                counted.add(frame);
              }
            });
    List<Segment> admitted =
        segments.stream()
            .map(
                segment ->
                    segment.withFrames(
                        segment.frames().stream().filter(counted::contains).toList()))
            .filter(segment -> segment.damaged() || !segment.frames().isEmpty())
            .toList();
    admitted.forEach(this::classify);
    return admitted;
  }

  private void classify(Segment segment) {
    if (segment.damaged()) {
      damagedFiles.add(segment.file());
    }
    if (segment.damaged() || segment.bytes() < WELL_SIZED) {
      smallFiles.add(segment.file());
    }
  }

  public long realizations() {
    return index.realizations();
  }

  public Set<String> damagedFiles() {
    return Collections.unmodifiableSet(damagedFiles);
  }

  public int smallFiles() {
    return smallFiles.size();
  }

  public JournalFiles files() {
    return files;
  }

  public Checkpoints checkpoints() {
    return new Checkpoints(folder.storage, files, this, folder.claim());
  }

  /** All frames that overlap some spans. */
  public JournalSlice slice(List<RealizationSpan> spans) {
    return new JournalSlice(spans.stream().flatMap(span -> index.frames(span).stream()).toList());
  }

  /** When this returns, the tallies and the segments that tasks have written count for good. */
  public void commit(List<EncodedTally> tallies, List<Segment> written) throws IOException {
    List<Segment> segments = new ArrayList<>(written);
    if (!tallies.isEmpty()) {
      folder.claim().require(folder.storage);
      segments.add(files.write(folder.storage, tallies));
    }
    if (!segments.isEmpty()) {
      folder.log.append(folder.claim(), admit(segments), List.of());
    }
  }

  /** Merges the small and the damaged files. They are deleted once their work is safe elsewhere. */
  public void compact() throws IOException {
    if (smallFiles.size() <= 1 && damagedFiles.isEmpty()) {
      return;
    }
    Set<String> old = Set.copyOf(smallFiles);
    List<Segment> merged = folder.tasks.all(Compaction.plan(files, index, old));
    folder.log.append(folder.claim(), merged, old);
    smallFiles.clear();
    damagedFiles.clear();
    for (Segment segment : merged) {
      segment.frames().forEach(index::replace);
      classify(segment);
    }
    close();
    for (String file : old) {
      folder.storage.delete(file);
    }
  }

  @Override
  public <R extends Reduction<R>> R reduce(RealizationSpan span, R reduction) {
    try {
      return RealizationSpan.size(finished(span)) <= FEW_ROWS
          ? super.reduce(span, reduction)
          : queries.reduce(span, reduction);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public List<byte[]> ask(Study study, PointQuery query, List<RealizationSpan> spans) {
    try {
      return answers == null || !folder.isOf(study)
          ? super.ask(study, query, spans)
          : queries.ask(study, query, spans, answers);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
