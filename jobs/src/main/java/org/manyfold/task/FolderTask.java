package org.manyfold.task;

import java.io.IOException;
import java.io.Serializable;
import org.manyfold.fs.Storage;
import org.manyfold.study.Study;

/** It may run more than once, so it writes under new names only. Its result is serializable. */
public interface FolderTask<T> extends Serializable {
  /** What opening a file and reading a byte take, roughly. */
  double FILE_SECONDS = 0.003;

  double BYTE_SECONDS = 1e-9;

  /** A rough guess, which decides where it runs and with which others. */
  double seconds();

  T run(Storage storage, Study study) throws IOException;
}
