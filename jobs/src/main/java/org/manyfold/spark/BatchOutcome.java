package org.manyfold.spark;

import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.manyfold.batch.Batch;
import org.manyfold.journal.Checkpoint;
import org.manyfold.journal.Frame;
import org.manyfold.journal.Segment;
import org.manyfold.results.EncodedTally;
import org.manyfold.results.RealizationSpan;
import org.manyfold.simulate.LaneOccupancy;

/**
 * What a batch has given. Its results are either in the folder or in here.
 *
 * @param width of the vectors that its executor has
 * @param refusal why the executor could not use the folder; nothing was done then
 */
public record BatchOutcome(
    List<EncodedTally> tallies,
    List<Segment> segments,
    Batch.@Nullable Paused paused,
    @Nullable Checkpoint saved,
    List<RealizationSpan> undone,
    double seconds,
    LaneOccupancy lanes,
    int width,
    @Nullable String refusal)
    implements Serializable {
  static BatchOutcome refused(Batch batch, IOException cause) {
    return new BatchOutcome(
        List.of(),
        List.of(),
        null,
        null,
        batch.spans(),
        0,
        LaneOccupancy.NONE,
        0,
        Cluster.reason(cause));
  }

  public List<RealizationSpan> finished() {
    return Stream.concat(
            tallies.stream().map(EncodedTally::span),
            segments.stream().flatMap(segment -> segment.frames().stream()).map(Frame::span))
        .toList();
  }
}
