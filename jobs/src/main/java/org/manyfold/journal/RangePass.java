package org.manyfold.journal;

import java.io.IOException;
import org.manyfold.fs.Storage;
import org.manyfold.results.RealizationSpan;
import org.manyfold.results.Reduction;
import org.manyfold.study.Study;
import org.manyfold.task.FolderTask;
import org.manyfold.task.JavaSerialization;

/** Fills a copy of an empty reduction with one range of a point. */
record RangePass<R extends Reduction<R>>(JournalSlice slice, RealizationSpan range, R empty)
    implements FolderTask<R> {
  private static final double PASS_BYTE_SECONDS = 6e-9;

  @Override
  public double seconds() {
    return FILE_SECONDS + PASS_BYTE_SECONDS * slice.bytes(empty.detail());
  }

  @Override
  public R run(Storage storage, Study study) throws IOException {
    try (FrameResults results = slice.open(storage)) {
      return results.reduce(range, JavaSerialization.copy(empty));
    }
  }
}
