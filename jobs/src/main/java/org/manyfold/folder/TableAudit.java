package org.manyfold.folder;

import java.io.IOException;
import org.manyfold.fs.Storage;
import org.manyfold.study.Study;
import org.manyfold.task.FolderTask;

/** Whether a file of a table is as it was written. */
record TableAudit(TableFile file) implements FolderTask<Boolean> {
  @Override
  public double seconds() {
    return FILE_SECONDS + BYTE_SECONDS * file.bytes();
  }

  @Override
  public Boolean run(Storage storage, Study study) throws IOException {
    return file.isIntact(storage);
  }
}
