package org.manyfold.journal;

import java.io.Serializable;
import java.util.List;

/**
 * A file of the journal, which is written once.
 *
 * @param damaged whether some or all of it was lost
 */
public record Segment(String file, long bytes, long checksum, boolean damaged, List<Frame> frames)
    implements Serializable {
  Segment withFrames(List<Frame> kept) {
    return new Segment(file, bytes, checksum, damaged, kept);
  }
}
