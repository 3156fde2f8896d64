package org.manyfold.journal;

import java.io.IOException;
import java.io.Serializable;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.manyfold.fs.SeekableInput;
import org.manyfold.fs.Storage;
import org.manyfold.study.Study;
import org.manyfold.task.FolderTask;

/**
 * Finds what a file of the journal holds, unless it is as the log says.
 *
 * @param checksum that the log has for it, if it is in the log
 */
record SegmentScan(SegmentFormat format, String file, long bytes, @Nullable Long checksum)
    implements FolderTask<SegmentScan.Finding> {
  /** No segment stands for a file that is missing or is another folder's, unless it is intact. */
  record Finding(String file, boolean intact, @Nullable Segment segment) implements Serializable {}

  @Override
  public double seconds() {
    return FILE_SECONDS + bytes * BYTE_SECONDS;
  }

  @Override
  public Finding run(Storage storage, Study study) throws IOException {
    Optional<SeekableInput> opened = storage.open(file);
    if (opened.isEmpty()) {
      return new Finding(file, false, null);
    }
    try (SeekableInput source = opened.get()) {
      boolean intact =
          checksum != null && source.length() == bytes && source.checksum() == checksum;
      return new Finding(file, intact, intact ? null : format.scan(file, source).orElse(null));
    }
  }
}
