package org.manyfold.task;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.manyfold.fs.Claim;
import org.manyfold.fs.Storage;
import org.manyfold.study.Study;

/** Runs tasks on one folder. */
public interface TaskRunner {
  /** Gives a folder's writer its runner. */
  @FunctionalInterface
  interface Source {
    TaskRunner open(Storage storage, Study study, Claim claim);
  }

  /** Hands over the results in the order of the tasks, and holds few of them at a time. */
  <T> void run(List<? extends FolderTask<T>> tasks, Consumer<T> results) throws IOException;

  default <T> List<T> all(List<? extends FolderTask<T>> tasks) throws IOException {
    List<T> results = new ArrayList<>();
    run(tasks, results::add);
    return results;
  }

  /** In the caller's thread. */
  static TaskRunner inline(Storage storage, Study study) {
    return new TaskRunner() {
      @Override
      public <T> void run(List<? extends FolderTask<T>> tasks, Consumer<T> results)
          throws IOException {
        for (FolderTask<T> task : tasks) {
          results.accept(task.run(storage, study));
        }
      }
    };
  }
}
