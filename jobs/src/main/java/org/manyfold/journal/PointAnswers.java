package org.manyfold.journal;

import java.io.IOException;
import java.util.List;
import org.manyfold.fs.Storage;
import org.manyfold.results.PointQuery;
import org.manyfold.results.RealizationSpan;
import org.manyfold.results.Tally;
import org.manyfold.study.Study;
import org.manyfold.task.FolderTask;

/** Answers a query for some spans. */
record PointAnswers(JournalSlice slice, PointQuery query, List<RealizationSpan> spans)
    implements FolderTask<List<byte[]>> {
  private static final double POINT_SECONDS = 5e-5;
  private static final double ANSWER_BYTE_SECONDS = 1.5e-8;

  static double seconds(JournalSlice slice, int points) {
    return POINT_SECONDS * points + ANSWER_BYTE_SECONDS * slice.bytes(Tally.Detail.AVERAGES);
  }

  @Override
  public double seconds() {
    return seconds(slice, spans.size());
  }

  @Override
  public List<byte[]> run(Storage storage, Study study) throws IOException {
    try (FrameResults results = slice.open(storage)) {
      return results.ask(study, query, spans);
    }
  }
}
