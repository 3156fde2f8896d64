package org.manyfold.folder;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.manyfold.fs.SeekableInput;
import org.manyfold.fs.Storage;
import org.manyfold.study.Study;
import org.manyfold.study.Table;
import org.manyfold.tables.Tables;
import org.manyfold.verify.StepCheck;

/**
 * The tables of a folder at one moment, for reading. Where the folder's own are behind the journal
 * or damaged, fresh ones are made in a temporary place; the folder is never changed.
 */
public final class FolderSnapshot implements Closeable {
  /** A run may merge the journal's files while they are being read. */
  private static final int ATTEMPTS = 5;

  private final Storage folder;
  private final Manifest manifest;
  private final Map<Table, Storage> homes = new EnumMap<>(Table.class);
  private final List<Storage> temporary = new ArrayList<>();
  private FolderStatus status;

  private FolderSnapshot(Storage folder, Manifest manifest) {
    this.folder = folder;
    this.manifest = manifest;
    status = new FolderStatus(manifest.published(), 0, List.of());
  }

  static FolderSnapshot ofPublished(Storage folder, Manifest manifest) {
    FolderSnapshot snapshot = new FolderSnapshot(folder, manifest);
    manifest.tables().keySet().forEach(table -> snapshot.homes.put(table, folder));
    return snapshot;
  }

  public static FolderSnapshot of(Storage folder) throws IOException {
    return settled(
        () -> {
          FolderSnapshot snapshot = new FolderSnapshot(folder, CompatibilityCheck.require(folder));
          try {
            snapshot.gather();
            return snapshot;
          } catch (IOException | RuntimeException e) {
            snapshot.close();
            throw e;
          }
        });
  }

  /** The manifest alone, for a reader of the {@link #journal}. */
  public static FolderSnapshot ofManifest(Storage folder) throws IOException {
    return new FolderSnapshot(folder, CompatibilityCheck.require(folder));
  }

  /** How far the folder is, without making any table. */
  public static FolderSnapshot withoutTables(Storage folder) throws IOException {
    return settled(
        () -> {
          FolderSnapshot snapshot = new FolderSnapshot(folder, CompatibilityCheck.require(folder));
          try (Journal journal = snapshot.journal()) {
            snapshot.status = FolderStatus.of(snapshot.study(), journal, snapshot.findTables());
          }
          return snapshot;
        });
  }

  private interface Attempt {
    FolderSnapshot make() throws IOException;
  }

  private static FolderSnapshot settled(Attempt attempt) throws IOException {
    for (int left = ATTEMPTS; ; left--) {
      try {
        return attempt.make();
      } catch (IOException | UncheckedIOException e) {
        Throwable cause = e instanceof UncheckedIOException ? e.getCause() : e;
        if (left == 1
            || !(cause instanceof NoSuchFileException || cause instanceof FileNotFoundException)) {
          throw e;
        }
      }
    }
  }

  /** Returns the files of a finished folder that are damaged. */
  private List<String> findTables() throws IOException {
    List<String> damaged = new ArrayList<>();
    for (Map.Entry<Table, Manifest.Stamp> table : manifest.tables().entrySet()) {
      if (manifest.complete() && TableFiles.isIntact(folder, table.getKey(), table.getValue())) {
        homes.put(table.getKey(), folder);
      } else if (manifest.complete()) {
        damaged.add(TableFiles.path(table.getKey()));
      }
    }
    return damaged;
  }

  private void gather() throws IOException {
    List<String> damaged = findTables();
    if (!manifest.complete() || !damaged.isEmpty()) {
      try (Journal journal = journal()) {
        status = FolderStatus.of(study(), journal, damaged);
        rebuild(journal, study().tables());
      }
    }
  }

  private void rebuild(Journal journal, Set<Table> tables) throws IOException {
    Storage scratch = Storage.at(Files.createTempDirectory("manyfold-tables").toString(), Map.of());
    temporary.add(scratch);
    try (RerunJournals reruns = new RerunJournals(folder, manifest)) {
      TableFiles.write(
          scratch,
          study(),
          tables,
          sink -> {
            Tables.write(
                study(),
                journal,
                (table, row) -> {
                  if (tables.contains(table)) {
                    sink.add(table, row);
                  }
                });
            if (manifest.complete()) {
              CheckWarnings.write(
                  folder,
                  manifest,
                  reruns,
                  () -> new StepCheck(study(), journal, reruns::of),
                  sink);
            }
          });
    }
    tables.forEach(table -> homes.put(table, scratch));
  }

  /** A folder from before 0.3 has no table of warnings. It is made when someone asks for it. */
  private @Nullable Storage home(Table table) {
    if (table == Table.WARNINGS && !homes.containsKey(table)) {
      try (Journal journal = journal()) {
        rebuild(journal, Set.of(table));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return homes.get(table);
  }

  public Storage folder() {
    return folder;
  }

  public Manifest manifest() {
    return manifest;
  }

  public Study study() {
    return manifest.study();
  }

  public FolderStatus status() {
    return status;
  }

  /** Whether the study asks for more, or a run has yet to write the tables. */
  public boolean isPartial() {
    return !manifest.complete() || status.missing() > 0;
  }

  /** Reads the journal afresh. */
  public Journal journal() throws IOException {
    return ResultFolder.journal(folder, manifest);
  }

  public Set<Table> tables() {
    Set<Table> tables = EnumSet.of(Table.WARNINGS);
    tables.addAll(homes.keySet());
    return tables;
  }

  public String locate(Table table) {
    Storage home = requireNonNull(home(table));
    return home.local()
        .map(root -> "file:" + root.toAbsolutePath().normalize().resolve(TableFiles.path(table)))
        .orElseGet(() -> home.locate(TableFiles.path(table)));
  }

  /**
   * Goes through a table for as long as the visitor returns true. A table that is absent is empty.
   */
  public void scan(Table table, Predicate<TableRow> visitor) {
    Storage home = home(table);
    if (home == null) {
      return;
    }
    try (SeekableInput source =
        home.open(TableFiles.path(table))
            .orElseThrow(() -> new NoSuchFileException(locate(table)))) {
      TableReader.read(source, visitor);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public void forEach(Table table, Consumer<TableRow> visitor) {
    scan(
        table,
        row -> {
          visitor.accept(row);
          return true;
        });
  }

  public List<TableRow> rows(Table table) {
    List<TableRow> rows = new ArrayList<>();
    forEach(table, rows::add);
    return rows;
  }

  @Override
  public void close() throws IOException {
    for (Storage scratch : temporary) {
      for (Table table : study().tables()) {
        scratch.delete(TableFiles.path(table));
        scratch.delete(table.label());
      }
      scratch.delete("");
    }
  }
}
