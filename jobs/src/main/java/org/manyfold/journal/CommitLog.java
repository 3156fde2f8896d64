package org.manyfold.journal;

import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.manyfold.fs.Claim;
import org.manyfold.fs.Storage;
import org.manyfold.results.ByteCodec;

/**
 * Says which segments and frames count. Each writer starts with a snapshot under its own epoch, so
 * whatever an earlier one still appends is never read.
 */
final class CommitLog {
  static final String FOLDER = JournalFiles.FOLDER + "/log";
  private static final String SNAPSHOT = "snapshot";
  private static final String DELTA = "delta";
  private static final String ENTRY = "\\d{8}-\\d{10}\\.(claim|snapshot|delta)";
  private static final int MOST_DELTAS = 500;

  private final Storage storage;
  private final SegmentFormat format;
  private final Map<String, Segment> segments = new TreeMap<>();
  private long written;
  private int deltas;

  CommitLog(Storage storage, SegmentFormat format) {
    this.storage = storage;
    this.format = format;
  }

  Map<String, Segment> segments() {
    return segments;
  }

  List<String> entries() throws IOException {
    return storage.list(FOLDER).stream()
        .map(Storage.Item::name)
        .filter(name -> name.matches(ENTRY))
        .toList();
  }

  /** Reads the last snapshot and what follows it, and returns whether that was all there. */
  boolean read(List<String> entries) throws IOException {
    String last = entries.stream().filter(name -> name.endsWith(SNAPSHOT)).reduce("", (a, b) -> b);
    if (last.isEmpty()) {
      return false;
    }
    long next = number(last);
    for (String name : entries.subList(entries.indexOf(last), entries.size())) {
      if (name.startsWith(last.substring(0, last.indexOf('-')))) {
        String file = FOLDER + "/" + name;
        Optional<ByteBuffer> entry =
            ByteCodec.unseal(
                storage
                    .read(file)
                    .orElseThrow(() -> new NoSuchFileException(storage.locate(file))));
        if (number(name) != next++
            || entry.isEmpty()
            || entry.get().getLong() != format.folderId()) {
          return false;
        }
        apply(entry.get());
      }
    }
    return true;
  }

  private static long number(String name) {
    return Long.parseLong(name.substring(name.indexOf('-') + 1, name.indexOf('.')));
  }

  private void apply(ByteBuffer in) {
    for (int left = in.getInt(); left > 0; left--) {
      segments.remove(ByteCodec.readText(in));
    }
    while (in.hasRemaining()) {
      String file = ByteCodec.readText(in);
      Segment segment =
          new Segment(file, in.getLong(), in.getLong(), in.get() != 0, new ArrayList<>());
      for (int left = in.getInt(); left > 0; left--) {
        segment
            .frames()
            .add(
                new Frame(
                    format.span(in), file, in.getLong(), in.getInt(), in.getInt(), in.getInt()));
      }
      segments.put(file, segment);
    }
  }

  /** When this returns, the change is durable, and any later writer will see it. */
  void append(Claim claim, Collection<Segment> added, Collection<String> removed)
      throws IOException {
    write(claim, DELTA, added, removed);
    removed.forEach(segments::remove);
    added.forEach(segment -> segments.put(segment.file(), segment));
    if (++deltas >= MOST_DELTAS) {
      snapshot(claim);
    }
  }

  /** Puts one entry in the place of all earlier ones. */
  void snapshot(Claim claim) throws IOException {
    String own = write(claim, SNAPSHOT, segments.values(), List.of());
    deltas = 0;
    storage.sweep(
        FOLDER,
        claim,
        name -> {
          String file = FOLDER + "/" + name;
          return Storage.isDraft(name)
              || (name.matches(ENTRY) && file.compareTo(own) < 0 && !file.equals(claim.file()));
        });
  }

  private String write(
      Claim claim, String kind, Collection<Segment> added, Collection<String> removed)
      throws IOException {
    byte[] entry =
        ByteCodec.seal(
            out -> {
              out.writeLong(format.folderId());
              out.writeInt(removed.size());
              for (String file : removed) {
                ByteCodec.writeText(out, file);
              }
              for (Segment segment : added) {
                write(out, segment);
              }
            });
    String file = claim.file(++written, kind);
    claim.require(storage);
    boolean created = storage.createExclusive(file, entry);
    claim.require(storage);
    if (!created) {
      throw new java.nio.file.FileAlreadyExistsException(storage.locate(file));
    }
    return file;
  }

  private void write(DataOutputStream out, Segment segment) throws IOException {
    ByteCodec.writeText(out, segment.file());
    out.writeLong(segment.bytes());
    out.writeLong(segment.checksum());
    out.writeBoolean(segment.damaged());
    out.writeInt(segment.frames().size());
    for (Frame frame : segment.frames()) {
      out.write(format.encode(frame.span()));
      out.writeLong(frame.position());
      out.writeInt(frame.length());
      out.writeInt(frame.rowsEnd());
      out.writeInt(frame.averagesEnd());
    }
  }
}
