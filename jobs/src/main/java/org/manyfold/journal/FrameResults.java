package org.manyfold.journal;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import org.manyfold.fs.Storage;
import org.manyfold.results.RealizationSpan;
import org.manyfold.results.Results;
import org.manyfold.results.Tally;
import org.manyfold.study.Point;

/** Results that lie in frames of the journal. */
public sealed class FrameResults implements Results, Closeable permits Journal {
  final FrameIndex index = new FrameIndex();
  private final FrameReader reader;

  FrameResults(Storage storage) {
    reader = new FrameReader(storage);
  }

  @Override
  public Set<Point> points() {
    return index.points();
  }

  @Override
  public List<RealizationSpan> missing(RealizationSpan wanted) {
    return index.missing(wanted);
  }

  @Override
  public Iterable<Tally> tallies(RealizationSpan span, Tally.Detail detail) {
    List<Frame> frames = List.copyOf(index.frames(span));
    return () -> frames.stream().map(frame -> reader.read(frame, detail).tally(detail)).iterator();
  }

  /** Lets go of all files. Reading may go on afterwards. */
  @Override
  public void close() throws IOException {
    reader.close();
  }
}
