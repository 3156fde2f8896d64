package org.manyfold.journal;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.manyfold.fs.Claim;
import org.manyfold.fs.Storage;
import org.manyfold.study.Study;
import org.manyfold.study.StudyIdentity;
import org.manyfold.study.Variant;
import org.manyfold.task.TaskRunner;

/** The journals of a folder: that of the study, and one for each variant that a check has run. */
public final class Journals implements Closeable {
  private static final String RUNS = "runs";

  /**
   * Whose journals they are.
   *
   * @param build of Manyfold, as saved states and kept answers fit no other
   */
  public record Owner(long folderId, Study study, String build) {}

  final Storage storage;
  final SegmentFormat format;
  final TaskRunner tasks;
  final CommitLog log;
  private final Study study;
  private final String edition;
  private final AnswerCache answers;
  private final @Nullable Claim claim;
  private final Map<String, Journal> journals = new TreeMap<>();

  private Journals(Storage storage, Owner owner, @Nullable Claim claim, TaskRunner tasks) {
    this.storage = storage;
    this.claim = claim;
    this.tasks = tasks;
    study = owner.study();
    format = new SegmentFormat(owner.folderId(), study.sweep().names());
    log = new CommitLog(storage, format);
    edition = owner.folderId() + " " + owner.build() + " " + study.sweep().names();
    answers = new AnswerCache(storage, edition + " " + StudyIdentity.ofEstimates(study));
  }

  /** Stops any earlier writer from changing what counts. */
  public static Claim claim(Storage storage) throws IOException {
    return Claim.take(storage, CommitLog.FOLDER);
  }

  /**
   * What counts at this moment; the folder is not changed. Without a whole log, as in format 1, all
   * whole frames count. A {@link NoSuchFileException} means that a writer was quicker.
   */
  public static Journals read(Storage storage, Owner owner) throws IOException {
    Journals read = new Journals(storage, owner, null, TaskRunner.inline(storage, owner.study()));
    List<String> entries = read.log.entries();
    boolean whole = read.log.read(entries);
    Optional<String> changed = read.audit();
    if (changed.isPresent() && !read.log.entries().equals(entries)) {
      throw new NoSuchFileException(storage.locate(changed.get()));
    }
    if (!whole) {
      read.adopt();
    }
    return read;
  }

  /** For the holder of a claim, with all work that earlier writers left, committed or not. */
  public static Journals recover(Storage storage, Owner owner, Claim claim, TaskRunner tasks)
      throws IOException {
    Journals own = new Journals(storage, owner, claim, tasks);
    own.log.read(own.log.entries());
    own.audit();
    own.settle();
    return own;
  }

  /** Admits what is left of the segments in the log, and returns one that is not intact. */
  private Optional<String> audit() throws IOException {
    Map<String, Segment> logged = log.segments();
    List<SegmentScan.Finding> changed =
        new ArrayList<>(
            tasks.all(
                logged.values().stream()
                    .map(
                        segment ->
                            new SegmentScan(
                                format, segment.file(), segment.bytes(), segment.checksum()))
                    .toList()));
    changed.removeIf(SegmentScan.Finding::intact);
    for (SegmentScan.Finding finding : changed) {
      Segment left =
          Objects.requireNonNullElse(
              finding.segment(), new Segment(finding.file(), 0, 0, true, List.of()));
      logged.put(
          left.file(),
          new Segment(left.file(), left.bytes(), left.checksum(), true, left.frames()));
    }
    List<Segment> all = List.copyOf(logged.values());
    logged.clear();
    admit(all);
    return changed.stream().map(SegmentScan.Finding::file).findFirst();
  }

  private void admit(List<Segment> segments) {
    segments.stream()
        .collect(
            java.util.stream.Collectors.groupingBy(
                segment -> JournalFiles.journalOf(segment.file()).orElseThrow()))
        .forEach(
            (name, own) ->
                named(name)
                    .admit(own)
                    .forEach(segment -> log.segments().put(segment.file(), segment)));
  }

  /** Admits what is new in the segments that the log lacks, and returns those that add nothing. */
  private List<String> adopt() throws IOException {
    List<SegmentScan> scans =
        storage.list(JournalFiles.FOLDER).stream()
            .map(
                item ->
                    new SegmentScan(
                        format, JournalFiles.FOLDER + "/" + item.name(), item.bytes(), null))
            .filter(
                scan ->
                    JournalFiles.journalOf(scan.file()).isPresent()
                        && !log.segments().containsKey(scan.file()))
            .toList();
    List<Segment> strays =
        tasks.all(scans).stream().flatMap(finding -> Stream.ofNullable(finding.segment())).toList();
    admit(strays);
    return strays.stream()
        .map(Segment::file)
        .filter(file -> !log.segments().containsKey(file))
        .toList();
  }

  /** Takes in or deletes what failed and repeated tasks have left, and shortens the log. */
  public void settle() throws IOException {
    List<String> useless = adopt();
    log.snapshot(claim());
    for (String file : useless) {
      storage.delete(file);
    }
    storage.sweep(JournalFiles.FOLDER, claim(), Storage::isDraft);
  }

  public void saveAnswers() throws IOException {
    answers.save();
  }

  Claim claim() {
    return requireNonNull(claim, "the journal is open for reading");
  }

  boolean isOf(Study other) {
    return other.source().equals(study.source()) && other.analysis().equals(study.analysis());
  }

  private Journal named(String name) {
    return journals.computeIfAbsent(
        name,
        unused ->
            new Journal(
                this, new JournalFiles(name, format, edition), name.equals(RUNS) ? answers : null));
  }

  public Journal runs() {
    return named(RUNS);
  }

  public Journal rerun(Variant variant) {
    return named("rerun-" + variant.label());
  }

  @Override
  public void close() throws IOException {
    for (Journal journal : journals.values()) {
      journal.close();
    }
  }
}
