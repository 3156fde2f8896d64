package org.manyfold.journal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.manyfold.fs.Storage;
import org.manyfold.results.EncodedTally;
import org.manyfold.results.RealizationSpan;
import org.manyfold.results.Tally;
import org.manyfold.study.Study;
import org.manyfold.task.Chunks;
import org.manyfold.task.FolderTask;

/** Copies frames into one new segment, and joins those of each group. */
record Compaction(JournalFiles files, List<List<Frame>> groups) implements FolderTask<Segment> {
  private static final double FILE_BYTES = 64 << 20;
  private static final long MERGED_ROWS = 1 << 16;
  private static final long MERGED_BYTES = 32L << 20;

  /** Joining shrinks only averages, and a reader holds a whole frame. */
  private static final long MERGED_ROW_BYTES = 4L << 20;

  /** For all frames that lie in some files. */
  static List<Compaction> plan(JournalFiles files, FrameIndex index, Set<String> old) {
    List<List<Frame>> groups =
        index.points().stream()
            .sorted()
            .flatMap(point -> adjoining(index.frames(RealizationSpan.all(point)), old).stream())
            .toList();
    return Chunks.of(groups, Compaction::bytes, FILE_BYTES).stream()
        .map(chunk -> new Compaction(files, chunk))
        .toList();
  }

  private static double bytes(List<Frame> frames) {
    return frames.stream().mapToDouble(Frame::length).sum();
  }

  private static List<List<Frame>> adjoining(Collection<Frame> frames, Set<String> old) {
    List<List<Frame>> groups = new ArrayList<>();
    long end = -1;
    long rows = 0;
    long bytes = 0;
    long rowBytes = 0;
    for (Frame frame : frames) {
      if (old.contains(frame.file())) {
        long own = (long) frame.length() - frame.averagesEnd() + frame.rowsEnd();
        if (frame.span().from() != end
            || rows + frame.span().size() > MERGED_ROWS
            || bytes + frame.length() > MERGED_BYTES
            || rowBytes + own > MERGED_ROW_BYTES) {
          groups.add(new ArrayList<>());
          rows = 0;
          bytes = 0;
          rowBytes = 0;
        }
        groups.get(groups.size() - 1).add(frame);
        rows += frame.span().size();
        bytes += frame.length();
        rowBytes += own;
        end = frame.span().to();
      }
    }
    return groups;
  }

  @Override
  public double seconds() {
    return FILE_SECONDS * groups.stream().flatMap(List::stream).map(Frame::file).distinct().count()
        + 10 * BYTE_SECONDS * groups.stream().mapToDouble(Compaction::bytes).sum();
  }

  @Override
  public Segment run(Storage storage, Study study) throws IOException {
    try (FrameReader reader = new FrameReader(storage)) {
      return files.write(
          storage, () -> groups.stream().map(group -> join(reader, group)).iterator());
    }
  }

  private static EncodedTally join(FrameReader reader, List<Frame> frames) {
    Tally.Detail all = Tally.Detail.TRACES;
    return frames.size() == 1
        ? reader.read(frames.get(0), all)
        : EncodedTally.of(
            Tally.join(frames.stream().map(frame -> reader.read(frame, all).tally(all)).toList()));
  }
}
