package org.manyfold.testing;

import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.lang.reflect.InvocationHandler;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.manyfold.batch.EquationWorker;
import org.manyfold.folder.ResultFolder;
import org.manyfold.frontend.StudyReader;
import org.manyfold.fs.Storage;
import org.manyfold.plan.Plan;
import org.manyfold.results.EncodedTally;
import org.manyfold.results.RealizationSpan;
import org.manyfold.simulate.SimulationOptions;
import org.manyfold.study.Study;
import org.manyfold.study.StudySource;
import org.manyfold.task.FolderTask;
import org.manyfold.task.JavaSerialization;
import org.manyfold.task.TaskRunner;

/** What a run does to a folder, without Spark. */
public final class Folders {
  private Folders() {}

  public static Study study(String yaml) {
    return StudyReader.read(StudySource.of("study.yaml", yaml));
  }

  public static Storage at(Path folder) throws IOException {
    return Storage.at(folder.toString(), Map.of());
  }

  public static ResultFolder claim(Storage storage, Study study, Long rowsPerFile)
      throws IOException {
    return ResultFolder.claim(
        storage, study, rowsPerFile, (own, ownStudy, claim) -> travelling(own, ownStudy));
  }

  /** Tasks and results make the journey to an executor and back, as bytes. */
  private static TaskRunner travelling(Storage storage, Study study) {
    return new TaskRunner() {
      @Override
      @SuppressWarnings("unchecked")
      public <T> void run(List<? extends FolderTask<T>> tasks, Consumer<T> results)
          throws IOException {
        for (FolderTask<T> task : tasks) {
          results.accept(
              (T)
                  JavaSerialization.copy(
                      (Serializable) JavaSerialization.copy(task).run(storage, study)));
        }
      }
    };
  }

  public static List<EncodedTally> compute(Study study, List<RealizationSpan> spans) {
    return new EquationWorker(study, SimulationOptions.ofWidth(1))
        .run(spans, work -> {}).stream().map(EncodedTally::of).toList();
  }

  /** In small commits. */
  public static void finish(ResultFolder results) throws IOException {
    Plan plan = Plan.of(results.study());
    for (List<RealizationSpan> round = plan.next(results.journal());
        !round.isEmpty();
        round = plan.next(results.journal())) {
      results
          .journal()
          .commit(
              compute(
                  results.study(),
                  round.stream().map(span -> span.head(Math.max(15, span.size() / 2))).toList()),
              List.of());
    }
    results.journal().compact();
    results.publish(true);
    results.tidy();
  }

  public static void finish(Storage storage, Study study, Long rowsPerFile) throws IOException {
    try (ResultFolder results = claim(storage, study, rowsPerFile)) {
      try {
        finish(results);
      } catch (IOException | UncheckedIOException e) {
        results.ruleOutTakeover(e);
        throw e;
      }
    }
  }

  /** Is told the name of each method of a storage, before it is called. */
  public interface Observer {
    void before(String method) throws IOException;
  }

  /** A storage whose lock is never held, as after a lease has run out. */
  public static Storage observed(Storage real, Observer observer) {
    return (Storage)
        java.lang.reflect.Proxy.newProxyInstance(
            Storage.class.getClassLoader(),
            new Class<?>[] {Storage.class},
            (self, method, arguments) -> {
              if (method.getName().equals("lock")) {
                return Optional.<Closeable>of(() -> {});
              }
              observer.before(method.getName());
              try {
                return method.isDefault()
                    ? InvocationHandler.invokeDefault(self, method, arguments)
                    : method.invoke(real, arguments);
              } catch (java.lang.reflect.InvocationTargetException e) {
                throw e.getCause();
              }
            });
  }

  public static boolean isChange(String method) {
    return Set.of("create", "createExclusive", "move", "delete").contains(method);
  }
}
