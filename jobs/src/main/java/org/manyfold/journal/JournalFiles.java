package org.manyfold.journal;

import java.io.DataOutputStream;
import java.io.IOException;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.manyfold.batch.Batch;
import org.manyfold.batch.Unfinished;
import org.manyfold.fs.PendingFile;
import org.manyfold.fs.Storage;
import org.manyfold.results.ByteCodec;
import org.manyfold.results.EncodedTally;
import org.manyfold.results.RealizationSpan;

/** Names and writes the files of one journal, on the driver or on an executor. */
public final class JournalFiles implements Serializable {
  public static final String FOLDER = "journal";
  private static final long serialVersionUID = 1;
  private static final String RANDOM = "-[0-9a-f]{32}\\.bin";

  /** The files "verify-" of releases before 0.3 hold other variants, and are left alone. */
  private static final Pattern SEGMENT = Pattern.compile(FOLDER + "/(runs|rerun-[a-z-]+)" + RANDOM);

  private final String name;
  private final SegmentFormat format;
  private final String edition;

  /** A saved state fits only the {@code edition} that wrote it. */
  JournalFiles(String name, SegmentFormat format, String edition) {
    this.name = name;
    this.format = format;
    this.edition = edition;
  }

  /** The name of the journal that a file is a segment of. */
  static Optional<String> journalOf(String file) {
    Matcher matcher = SEGMENT.matcher(file);
    return matcher.matches() ? Optional.of(matcher.group(1)) : Optional.empty();
  }

  private static String unique(String start) {
    return FOLDER + "/" + start + "-" + UUID.randomUUID().toString().replace("-", "") + ".bin";
  }

  /** It counts once it is {@link Journal#commit committed}. */
  public Segment write(Storage storage, Iterable<EncodedTally> tallies) throws IOException {
    return format.write(storage, unique(name), tallies);
  }

  boolean isCheckpoint(String fileName) {
    return fileName.matches("checkpoint-" + name + RANDOM);
  }

  /** A short head says what the state is of, so that the driver never has to read the state. */
  public Checkpoint save(Storage storage, Batch.Paused paused) throws IOException {
    Unfinished work = paused.work();
    byte[] head =
        ByteCodec.seal(
            out -> {
              out.writeLong(format.folderId());
              out.writeInt(work.spans().size());
              for (RealizationSpan span : work.spans()) {
                out.write(format.encode(span));
              }
              out.writeDouble(work.seconds());
              out.writeDouble(work.done());
              ByteCodec.writeText(out, edition);
            });
    String file = unique("checkpoint-" + name);
    try (PendingFile pending = storage.create(file)) {
      ByteCodec.writeBytes(new DataOutputStream(pending), head);
      pending.write(ByteCodec.seal(out -> ByteCodec.writeBytes(out, paused.state())));
      pending.commit();
    }
    return new Checkpoint(file, work);
  }

  /** Empty if it is damaged. One of another edition counts as no work done. */
  Optional<Checkpoint> describe(Storage storage, String file) throws IOException {
    return storage
        .read(file, headEnd(storage.read(file, Integer.BYTES).orElse(new byte[0])))
        .filter(bytes -> bytes.length > Integer.BYTES)
        .flatMap(bytes -> ByteCodec.unseal(Arrays.copyOfRange(bytes, Integer.BYTES, bytes.length)))
        .filter(in -> in.getLong() == format.folderId())
        .map(
            in -> {
              List<RealizationSpan> spans =
                  Stream.generate(() -> format.span(in)).limit(in.getInt()).toList();
              Unfinished work = new Unfinished(spans, in.getDouble(), in.getDouble());
              return new Checkpoint(
                  file,
                  ByteCodec.readText(in).equals(edition) ? work : new Unfinished(spans, 0, 0));
            });
  }

  private static int headEnd(byte[] start) {
    return start.length < Integer.BYTES
        ? 0
        : Math.max(0, Integer.BYTES + ByteBuffer.wrap(start).getInt());
  }

  /** Null if it is lost or damaged. */
  public static byte @Nullable [] state(Storage storage, Checkpoint checkpoint) throws IOException {
    return storage
        .read(checkpoint.file())
        .filter(bytes -> headEnd(bytes) < bytes.length)
        .flatMap(bytes -> ByteCodec.unseal(Arrays.copyOfRange(bytes, headEnd(bytes), bytes.length)))
        .map(ByteCodec::readBytes)
        .orElse(null);
  }
}
