package org.manyfold.folder;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.manyfold.folder.JournalSegment.Frame;
import org.manyfold.fs.PendingFile;
import org.manyfold.fs.SeekableInput;
import org.manyfold.fs.Storage;
import org.manyfold.results.EncodedTally;
import org.manyfold.results.RealizationSpan;
import org.manyfold.results.Results;
import org.manyfold.results.Tally;
import org.manyfold.study.Point;

/**
 * All finished work of a study, in files that are written once under names of their own. The tables
 * are made from it. Work that was committed twice counts once.
 */
public final class Journal implements Results, Closeable {
  static final String FOLDER = "journal";

  private static final long WELL_SIZED = 64L << 20;
  private static final long LARGEST_FILE = 256L << 20;
  private static final long MERGED_ROWS = 1 << 16;
  private static final long MERGED_BYTES = 32L << 20;

  private final Storage storage;
  private final String prefix;
  private final JournalSegment format;
  private final FrameIndex index = new FrameIndex();
  private final FrameReader reader;
  private final Set<String> smallFiles = new TreeSet<>();
  private final Set<String> damagedFiles = new TreeSet<>();

  /**
   * Reads all that is whole.
   *
   * @param name tells the study's own realizations from those of each variant
   */
  Journal(Storage storage, String name, long folderId, List<String> swept) throws IOException {
    this.storage = storage;
    prefix = FOLDER + "/" + name + "-";
    format = new JournalSegment(folderId, swept);
    reader = new FrameReader(storage);
    List<Frame> frames = new ArrayList<>();
    for (Storage.Item item : storage.list(FOLDER)) {
      if (item.name().matches(name + "-[0-9a-f]{32}\\.bin")) {
        frames.addAll(scan(FOLDER + "/" + item.name()));
      }
    }
    // Merged frames first, as a merge that was cut off leaves some of their parts behind.
    frames.sort(Comparator.comparingLong(frame -> -frame.span().size()));
    frames.forEach(index::add);
  }

  private List<Frame> scan(String file) throws IOException {
    try (SeekableInput source =
        storage.open(file).orElseThrow(() -> new NoSuchFileException(storage.locate(file)))) {
      Optional<JournalSegment.Scan> scan = format.scan(file, source);
      if (scan.isPresent() && scan.get().damaged()) {
        damagedFiles.add(file);
      }
      if (scan.isPresent() && (scan.get().damaged() || source.length() < WELL_SIZED)) {
        smallFiles.add(file);
      }
      return scan.map(JournalSegment.Scan::frames).orElse(List.of());
    }
  }

  public long realizations() {
    return index.realizations();
  }

  public Set<String> damagedFiles() {
    return Collections.unmodifiableSet(damagedFiles);
  }

  public int smallFiles() {
    return smallFiles.size();
  }

  /** When this returns, the tallies are durable. */
  public void commit(List<EncodedTally> tallies) throws IOException {
    Iterator<EncodedTally> rest = tallies.iterator();
    while (rest.hasNext()) {
      writeFile(rest).forEach(index::add);
    }
  }

  private List<Frame> writeFile(Iterator<EncodedTally> tallies) throws IOException {
    String file = prefix + UUID.randomUUID().toString().replace("-", "") + ".bin";
    List<Frame> frames = new ArrayList<>();
    try (PendingFile pending = storage.create(file)) {
      format.writeHeader(pending);
      while (tallies.hasNext() && pending.size() < LARGEST_FILE) {
        frames.add(format.append(pending, file, tallies.next()));
      }
      pending.commit();
      if (pending.size() < WELL_SIZED) {
        smallFiles.add(file);
      }
    }
    return frames;
  }

  /** Merges the small and the damaged files. They are deleted once their work is safe elsewhere. */
  public void compact() throws IOException {
    if (smallFiles.size() <= 1 && damagedFiles.isEmpty()) {
      return;
    }
    Set<String> old = Set.copyOf(smallFiles);
    List<List<Frame>> groups =
        index.points().stream().sorted().flatMap(point -> adjoining(point, old).stream()).toList();
    Iterator<EncodedTally> merged = groups.stream().map(this::merge).iterator();
    while (merged.hasNext()) {
      writeFile(merged).forEach(index::replace);
    }
    reader.close();
    for (String file : old) {
      storage.delete(file);
      smallFiles.remove(file);
      damagedFiles.remove(file);
    }
  }

  private List<List<Frame>> adjoining(Point point, Set<String> files) {
    List<List<Frame>> groups = new ArrayList<>();
    long end = -1;
    long rows = 0;
    long bytes = 0;
    for (Frame frame : index.frames(point)) {
      if (files.contains(frame.file())) {
        rows += frame.span().size();
        bytes += frame.length();
        if (frame.span().from() != end || rows > MERGED_ROWS || bytes > MERGED_BYTES) {
          groups.add(new ArrayList<>());
          rows = frame.span().size();
          bytes = frame.length();
        }
        groups.get(groups.size() - 1).add(frame);
        end = frame.span().to();
      }
    }
    return groups;
  }

  private EncodedTally merge(List<Frame> frames) {
    return frames.size() == 1
        ? reader.read(frames.get(0))
        : EncodedTally.of(
            Tally.join(frames.stream().map(frame -> reader.read(frame).tally(true)).toList()));
  }

  @Override
  public Set<Point> points() {
    return index.points();
  }

  @Override
  public List<RealizationSpan> missing(RealizationSpan wanted) {
    return index.missing(wanted);
  }

  @Override
  public Iterable<Tally> tallies(Point point, boolean withRecords) {
    List<Frame> frames = List.copyOf(index.frames(point));
    Supplier<Stream<Tally>> tallies =
        () -> frames.stream().map(frame -> reader.read(frame).tally(withRecords));
    boolean few =
        !withRecords
            && frames.stream().mapToLong(frame -> frame.span().size()).sum() <= MERGED_ROWS;
    return few ? tallies.get().toList() : () -> tallies.get().iterator();
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
