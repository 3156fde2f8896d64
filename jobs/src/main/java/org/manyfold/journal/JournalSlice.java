package org.manyfold.journal;

import java.io.Serializable;
import java.util.List;
import org.manyfold.fs.Storage;
import org.manyfold.results.Tally;

/** The part of a journal that a task reads. */
public record JournalSlice(List<Frame> frames) implements Serializable {
  public FrameResults open(Storage storage) {
    FrameResults results = new FrameResults(storage);
    frames.forEach(results.index::add);
    return results;
  }

  /** That are read for some detail. */
  public double bytes(Tally.Detail detail) {
    return frames.stream().mapToDouble(frame -> frame.length(detail)).sum();
  }
}
