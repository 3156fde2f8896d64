package org.manyfold.folder;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.manyfold.fs.Claim;
import org.manyfold.fs.Storage;
import org.manyfold.journal.Journal;
import org.manyfold.journal.JournalFiles;
import org.manyfold.study.Study;
import org.manyfold.study.Table;
import org.manyfold.tables.BulkRows;
import org.manyfold.tables.RowSink;
import org.manyfold.task.TaskRunner;

/**
 * Brings the files of the tables up to date. New ones are built under private names and then moved,
 * so a table never shows a file of a failed or repeated task, or a realization twice.
 */
final class TablePublisher {
  private static final String STAGED = "staged-[0-9a-f-]{36}\\.parquet";

  private static final int MOVES_AT_ONCE = 16;

  private final Storage storage;
  private final Claim claim;
  private final TaskRunner tasks;

  /** Files that this run has written or checked. */
  private final Set<TableFile> intact = new HashSet<>();

  TablePublisher(Storage storage, Claim claim, TaskRunner tasks) {
    this.storage = storage;
    this.claim = claim;
    this.tasks = tasks;
  }

  static String stagedPath() {
    return JournalFiles.FOLDER + "/staged-" + UUID.randomUUID() + ".parquet";
  }

  /** Deletes files that were built and never moved. An earlier writer then has none to move. */
  void sweep() throws IOException {
    storage.sweep(
        JournalFiles.FOLDER, claim, name -> Storage.isDraft(name) || name.matches(STAGED));
  }

  boolean areIntact(List<TableFile> files) throws IOException {
    List<TableFile> unknown = files.stream().filter(file -> !intact.contains(file)).toList();
    List<Boolean> verdicts = tasks.all(unknown.stream().map(TableAudit::new).toList());
    IntStream.range(0, unknown.size())
        .filter(verdicts::get)
        .forEach(i -> intact.add(unknown.get(i)));
    return intact.containsAll(files);
  }

  /**
   * Returns the tables of {@link BulkRows}, of which only the files that have changed are built.
   */
  Map<Table, List<TableFile>> buildBulk(
      Manifest manifest, Journal journal, Map<String, TableFile> staged) throws IOException {
    Map<String, TableFile> old = manifest.filesByPath();
    List<PartTask> parts =
        manifest.study().tables().stream()
            .filter(BulkRows.TABLES::contains)
            .flatMap(table -> PartTask.plan(manifest, journal, table).stream())
            .toList();
    areIntact(parts.stream().flatMap(part -> part.among(old).stream()).toList());
    List<PartTask> changed =
        parts.stream().filter(part -> part.among(old).filter(intact::contains).isEmpty()).toList();
    Iterator<PartTask> built = changed.iterator();
    tasks.run(changed, file -> staged.put(built.next().path(), file));
    Map<Table, List<TableFile>> tables = new EnumMap<>(Table.class);
    for (PartTask part : parts) {
      tables
          .computeIfAbsent(part.table(), unused -> new ArrayList<>())
          .add(
              requireNonNull(staged.getOrDefault(part.path(), old.get(part.path())))
                  .at(part.path()));
    }
    return tables;
  }

  /** Returns some tables of one file each, which this thread builds. */
  Map<Table, List<TableFile>> build(
      Study study,
      List<Table> tables,
      String key,
      Consumer<RowSink> rows,
      Map<String, TableFile> staged)
      throws IOException {
    Map<Table, String> paths = new EnumMap<>(Table.class);
    tables.forEach(table -> paths.put(table, stagedPath()));
    Map<Table, List<TableFile>> built = new EnumMap<>(Table.class);
    TableFiles.write(storage, study, paths, key, rows)
        .forEach(
            (table, file) -> {
              staged.put(TableFile.only(table), file);
              built.put(table, List.of(file.at(TableFile.only(table))));
            });
    return built;
  }

  /**
   * Makes the folders of some tables hold these files, and no others of Manyfold's.
   *
   * @param staged those that have been built, by the path that they are to have
   */
  void install(
      Set<Table> concerned, Map<Table, List<TableFile>> tables, Map<String, TableFile> staged)
      throws IOException {
    for (Table table : concerned) {
      List<TableFile> files = tables.getOrDefault(table, List.of());
      // The one file of a table is replaced at a stroke. Among several, old and new could overlap.
      Set<String> kept = new HashSet<>();
      files.stream()
          .map(TableFile::path)
          .filter(path -> files.size() == 1 || !staged.containsKey(path))
          .forEach(kept::add);
      List<Storage.Item> found = storage.list(table.label());
      Predicate<String> superseded =
          name ->
              Storage.isDraft(name)
                  || (TableFile.isOwn(name) && !kept.contains(table.label() + "/" + name));
      if (found.stream().map(Storage.Item::name).anyMatch(superseded)) {
        storage.sweep(table.label(), claim, superseded);
        if (files.isEmpty() && storage.list(table.label()).isEmpty()) {
          storage.delete(table.label());
        }
      }
      List<TableFile> built =
          files.stream().filter(file -> staged.containsKey(file.path())).toList();
      move(built, staged);
      intact.addAll(built);
    }
  }

  /** An object store copies a file to move it, so several are moved at once. */
  private void move(List<TableFile> files, Map<String, TableFile> staged) throws IOException {
    Consumer<TableFile> move =
        file -> {
          try {
            claim.require(storage);
            storage.move(requireNonNull(staged.get(file.path())).path(), file.path());
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        };
    if (storage.local().isPresent()) {
      files.forEach(move);
      return;
    }
    ExecutorService movers = java.util.concurrent.Executors.newFixedThreadPool(MOVES_AT_ONCE);
    try {
      CompletableFuture.allOf(
              files.stream()
                  .map(file -> CompletableFuture.runAsync(() -> move.accept(file), movers))
                  .toArray(CompletableFuture<?>[]::new))
          .join();
    } catch (java.util.concurrent.CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    } finally {
      movers.shutdown();
    }
  }
}
