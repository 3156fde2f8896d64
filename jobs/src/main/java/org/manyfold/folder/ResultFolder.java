package org.manyfold.folder;

import java.io.Closeable;
import java.io.IOException;
import java.security.SecureRandom;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.manyfold.folder.Manifest.Stamp;
import org.manyfold.fs.SeekableInput;
import org.manyfold.fs.Storage;
import org.manyfold.input.SourceLocation;
import org.manyfold.model.Numerics;
import org.manyfold.results.RealizationSpan;
import org.manyfold.study.Point;
import org.manyfold.study.Study;
import org.manyfold.study.Table;
import org.manyfold.tables.RowSink;
import org.manyfold.tables.Tables;
import org.manyfold.verify.StepCheck;

/** A result folder that this process alone is writing. */
public final class ResultFolder implements Closeable {
  private static final String STUDY_FILE = "study.yaml";

  /** Drawn seeds stay short enough to type, and exact in every JSON reader. */
  private static final long DRAWN_SEEDS = 1_000_000_000_000L;

  private final Storage storage;
  private final Closeable lock;
  private final RerunJournals reruns;
  private final Journal journal;
  private final Manifest found;
  private Manifest manifest;
  private @Nullable StepCheck stepCheck;

  private ResultFolder(Storage storage, Closeable lock, Manifest found, Manifest manifest)
      throws IOException {
    this.storage = storage;
    this.lock = lock;
    this.found = found;
    this.manifest = manifest;
    journal = journal(storage, manifest);
    reruns = new RerunJournals(storage, manifest);
  }

  static Journal journal(Storage storage, Manifest manifest) throws IOException {
    return new Journal(storage, "runs", manifest.id(), manifest.study().sweep().names());
  }

  /** Refuses a folder that cannot take a study, and changes nothing. */
  public static void requireCompatible(Storage storage, Study wanted) throws IOException {
    CompatibilityCheck.check(storage, Manifest.read(storage), wanted);
  }

  /** Whether a run of just this study has finished in a folder. */
  public static boolean holdsAll(Storage storage, Study wanted) throws IOException {
    return Manifest.read(storage)
        .filter(
            manifest ->
                manifest.complete()
                    && manifest
                        .study()
                        .source()
                        .withNumerics(Numerics.CURRENT)
                        .withSeed(0)
                        .equals(wanted.source().withSeed(0)))
        .isPresent();
  }

  /** Starts a folder for a study, or resumes one. A folder that is refused is left untouched. */
  public static ResultFolder claim(Storage storage, Study wanted) throws IOException {
    requireCompatible(storage, wanted);
    return locked(
        storage,
        lock -> {
          Optional<Manifest> old = Manifest.read(storage);
          Study admitted = CompatibilityCheck.check(storage, old, wanted);
          Long seed = admitted.seed();
          Study study =
              admitted.withSeed(seed != null ? seed : new SecureRandom().nextLong(DRAWN_SEEDS));
          Manifest before =
              old.orElseGet(
                  () ->
                      new Manifest(
                          new SecureRandom().nextLong(),
                          List.of(),
                          Map.of(),
                          study,
                          false,
                          0,
                          Map.of()));
          List<String> releases =
              Stream.concat(before.releases().stream(), Stream.of(Release.manyfold()))
                  .distinct()
                  .toList();
          Manifest now =
              new Manifest(
                  before.id(),
                  releases,
                  Release.libraries(),
                  study,
                  false,
                  before.published(),
                  before.tables());
          return new ResultFolder(storage, lock, before, now).start();
        });
  }

  /** Opens an existing folder with the study that it has. */
  public static ResultFolder reopen(Storage storage) throws IOException {
    CompatibilityCheck.requireSound(storage, CompatibilityCheck.require(storage).study());
    return locked(
        storage,
        lock -> {
          Manifest manifest = CompatibilityCheck.require(storage);
          return new ResultFolder(storage, lock, manifest, manifest);
        });
  }

  private interface Opener {
    ResultFolder open(Closeable lock) throws IOException;
  }

  private static ResultFolder locked(Storage storage, Opener opener) throws IOException {
    Closeable lock =
        storage
            .lock()
            .orElseThrow(
                () ->
                    SourceLocation.of(storage.locate(""))
                        .error(
                            "another run is writing to this folder. Wait for it, or stop it; status"
                                + " and sql work meanwhile."));
    try {
      return opener.open(lock);
    } catch (IOException | RuntimeException e) {
      lock.close();
      throw e;
    }
  }

  private ResultFolder start() throws IOException {
    storage.deletePending("");
    storage.deletePending(Journal.FOLDER);
    for (Table table : Table.values()) {
      storage.deletePending(table.label());
    }
    Study was = found.study();
    if (!was.sweep().equals(study().sweep())
        || !was.analysis().equals(study().analysis())
        || !was.effort().equals(study().effort())) {
      drop(Table.VERIFICATION);
    }
    Optional<String> copy = storage.readText(STUDY_FILE);
    manifest.write(storage);
    // A copy that the user has edited is theirs.
    if (copy.isEmpty() || copy.get().equals(was.source().text())) {
      storage.writeText(STUDY_FILE, study().source().text());
    }
    return this;
  }

  private void drop(Table table) throws IOException {
    Map<Table, Stamp> kept = new EnumMap<>(Table.class);
    kept.putAll(manifest.tables());
    if (kept.remove(table) != null) {
      storage.delete(TableFiles.path(table));
      if (storage.list(table.label()).isEmpty()) {
        storage.delete(table.label());
      }
      manifest = manifest.withTables(manifest.complete(), manifest.published(), kept);
    }
  }

  public Study study() {
    return manifest.study();
  }

  /** As it was before this run; for a new folder, one without releases. */
  public Manifest found() {
    return found;
  }

  public Journal journal() {
    return journal;
  }

  public RerunJournals reruns() {
    return reruns;
  }

  /** Of the finished study. */
  public StepCheck stepCheck() {
    if (stepCheck == null) {
      stepCheck = new StepCheck(study(), journal, reruns::of);
    }
    return stepCheck;
  }

  /** What the tables hold and the journal has lost, whether or not the study still asks for it. */
  public List<RealizationSpan> lost() throws IOException {
    if ((journal.realizations() >= found.published() && journal.damagedFiles().isEmpty())
        || !TableFiles.isIntact(storage, Table.RUNS, found.tables().get(Table.RUNS))) {
      return List.of();
    }
    Map<Point, Long> reached = new LinkedHashMap<>();
    List<String> swept = study().sweep().names();
    try (SeekableInput runs = storage.open(TableFiles.path(Table.RUNS)).orElseThrow()) {
      TableReader.read(
          runs,
          row -> {
            reached.put(
                new Point(swept.stream().mapToDouble(row::real).toArray()),
                row.whole("realization") + 1);
            return true;
          });
    }
    return reached.entrySet().stream()
        .flatMap(
            end -> journal.missing(new RealizationSpan(end.getKey(), 0, end.getValue())).stream())
        .toList();
  }

  /** Writes the tables from the journal. */
  public void publish(boolean complete) throws IOException {
    Map<Table, Stamp> stamps = new EnumMap<>(Table.class);
    for (Table table : Table.values()) {
      if (table != Table.VERIFICATION && !study().tables().contains(table)) {
        drop(table);
      }
    }
    stamps.putAll(manifest.tables());
    stamps.putAll(
        TableFiles.write(
            storage,
            study(),
            study().tables(),
            sink -> {
              Tables.write(study(), journal, sink);
              if (complete) {
                CheckWarnings.write(storage, manifest, reruns, this::stepCheck, sink);
              }
            }));
    manifest = manifest.withTables(complete, journal.realizations(), stamps);
    manifest.write(storage);
  }

  /** Writes the other tables again too, as the verdicts join the warnings. */
  public void publishVerification(Consumer<RowSink> rows) throws IOException {
    Map<Table, Stamp> stamps = TableFiles.write(storage, study(), Set.of(Table.VERIFICATION), rows);
    manifest.tables().forEach(stamps::putIfAbsent);
    manifest = manifest.withTables(manifest.complete(), manifest.published(), stamps);
    manifest.write(storage);
    publish(true);
  }

  /** The tables as they were just published. */
  public FolderSnapshot snapshot() {
    return FolderSnapshot.ofPublished(storage, manifest);
  }

  @Override
  public void close() throws IOException {
    try (lock;
        journal) {
      reruns.close();
    }
  }
}
