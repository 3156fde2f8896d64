package org.manyfold.folder;

import java.io.Closeable;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.manyfold.fs.Storage;
import org.manyfold.input.Words;
import org.manyfold.journal.Journals;
import org.manyfold.study.Study;
import org.manyfold.study.Table;

/**
 * The tables of a folder at one moment, for reading. Where the folder's own are behind the journal
 * or damaged, fresh ones are made in a temporary place; the folder is never changed.
 */
public final class FolderSnapshot implements Closeable {
  /** A run may merge the journal's files while they are being read. */
  private static final int ATTEMPTS = 5;

  private record Home(Storage storage, List<TableFile> files) {}

  private final Storage folder;
  private final Manifest manifest;
  private final Map<Table, Home> homes = new EnumMap<>(Table.class);
  private final List<Path> temporary = new ArrayList<>();
  private FolderStatus status;

  private FolderSnapshot(Storage folder, Manifest manifest) {
    this.folder = folder;
    this.manifest = manifest;
    status = new FolderStatus(manifest.published(), 0, List.of());
  }

  static FolderSnapshot ofPublished(Storage folder, Manifest manifest) {
    FolderSnapshot snapshot = new FolderSnapshot(folder, manifest);
    manifest.tables().forEach((table, files) -> snapshot.homes.put(table, new Home(folder, files)));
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

  /** The manifest alone, for a reader of the {@link #journals}. */
  public static FolderSnapshot ofManifest(Storage folder) throws IOException {
    return new FolderSnapshot(folder, CompatibilityCheck.require(folder));
  }

  /** How far the folder is, without making any table. */
  public static FolderSnapshot withoutTables(Storage folder) throws IOException {
    return settled(
        () -> {
          FolderSnapshot snapshot = new FolderSnapshot(folder, CompatibilityCheck.require(folder));
          try (Journals journals = snapshot.journals()) {
            snapshot.status =
                FolderStatus.of(snapshot.study(), journals.runs(), snapshot.findTables());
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
    for (Table table : manifest.complete() ? manifest.tables().keySet() : Set.<Table>of()) {
      int before = damaged.size();
      for (TableFile file : manifest.files(table)) {
        if (!file.isIntact(folder)) {
          damaged.add(file.path());
        }
      }
      if (damaged.size() == before) {
        homes.put(table, new Home(folder, manifest.files(table)));
      }
    }
    return damaged;
  }

  private void gather() throws IOException {
    List<String> damaged = findTables();
    if (!manifest.complete() || !damaged.isEmpty()) {
      try (Journals journals = journals()) {
        status = FolderStatus.of(study(), journals.runs(), damaged);
        rebuild(journals, study().tables());
      }
    }
  }

  private void rebuild(Journals journals, Set<Table> tables) throws IOException {
    Path place = Files.createTempDirectory("manyfold-tables");
    temporary.add(place);
    Storage scratch = Storage.at(place.toString(), Map.of());
    new ScratchTables(folder, manifest, journals, scratch)
        .write(tables)
        .forEach((table, files) -> homes.put(table, new Home(scratch, files)));
  }

  /** A folder from before 0.3 has no table of warnings. It is made when someone asks for it. */
  private Home home(Table table) {
    if (table == Table.WARNINGS && !homes.containsKey(table)) {
      try (Journals journals = journals()) {
        rebuild(journals, Set.of(table));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return homes.getOrDefault(table, new Home(folder, List.of()));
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

  /** Of Parquet files that somebody else has put among those of a table. */
  public List<String> foreignFileWarnings() throws IOException {
    List<String> warnings = new ArrayList<>();
    for (Table table : manifest.tables().keySet()) {
      folder.list(table.label()).stream()
          .map(Storage.Item::name)
          .filter(name -> name.endsWith(".parquet") && !TableFile.isOwn(name))
          .forEach(
              name ->
                  warnings.add(
                      table.label()
                          + "/"
                          + Words.printable(name)
                          + " is not Manyfold's. Other tools will read it as part of the table, so"
                          + " move it away."));
    }
    return warnings;
  }

  /** Reads them afresh. */
  public Journals journals() throws IOException {
    return Journals.read(folder, manifest.owner());
  }

  public Set<Table> tables() {
    Set<Table> tables = EnumSet.of(Table.WARNINGS);
    tables.addAll(homes.keySet());
    return tables;
  }

  /** Its files, as Spark can open them. */
  public List<String> locate(Table table) {
    Storage storage = home(table).storage();
    return home(table).files().stream()
        .map(
            file ->
                storage
                    .local()
                    .map(root -> "file:" + root.toAbsolutePath().normalize().resolve(file.path()))
                    .orElseGet(() -> storage.locate(file.path())))
        .toList();
  }

  /** A table that is absent is empty. */
  public void forEach(Table table, Consumer<TableRow> visitor) {
    forEach(table, RowSelection.ALL, visitor);
  }

  /** Goes through the selected rows and perhaps others, in order. */
  public void forEach(Table table, RowSelection selection, Consumer<TableRow> visitor) {
    Home home = home(table);
    try {
      for (TableFile file : home.files()) {
        file.read(home.storage(), selection, visitor);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public List<TableRow> rows(Table table) {
    List<TableRow> rows = new ArrayList<>();
    forEach(table, rows::add);
    return rows;
  }

  @Override
  public void close() throws IOException {
    for (Path place : temporary) {
      org.apache.commons.io.file.PathUtils.deleteDirectory(place);
    }
  }
}
