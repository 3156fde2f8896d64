package org.manyfold.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;
import org.manyfold.fs.PendingFile;
import org.manyfold.fs.SeekableInput;
import org.manyfold.fs.Storage;
import org.manyfold.results.EncodedTally;
import org.manyfold.results.RealizationSpan;
import org.manyfold.results.Tally;
import org.manyfold.study.Point;

/**
 * One file of the journal: a header, then frames that each carry their length and their checksum. A
 * frame holds the swept values in the order of their names, the realizations, and a tally.
 */
final class SegmentFormat implements Serializable {
  private static final long serialVersionUID = 1;
  private static final long MAGIC = ByteBuffer.wrap("MANYFOLD".getBytes(UTF_8)).getLong();
  private static final int HEADER_BYTES = 2 * Long.BYTES;
  private static final int FRAME_BYTES = 2 * Integer.BYTES;

  private final long folderId;

  /** The position in a point of each value of a frame. */
  private final int[] order;

  SegmentFormat(long folderId, List<String> swept) {
    this.folderId = folderId;
    order = swept.stream().sorted().mapToInt(swept::indexOf).toArray();
  }

  private int spanBytes() {
    return Double.BYTES * order.length + 2 * Long.BYTES;
  }

  long folderId() {
    return folderId;
  }

  Segment write(Storage storage, String file, Iterable<EncodedTally> tallies) throws IOException {
    List<Frame> frames = new ArrayList<>();
    try (PendingFile pending = storage.create(file)) {
      pending.write(ByteBuffer.allocate(HEADER_BYTES).putLong(MAGIC).putLong(folderId).array());
      for (EncodedTally tally : tallies) {
        frames.add(append(pending, file, tally));
      }
      pending.commit();
      return new Segment(file, pending.size(), pending.checksum(), false, frames);
    }
  }

  /** The same bytes in whichever order the sweep lists its parameters. */
  byte[] encode(RealizationSpan span) {
    ByteBuffer head = ByteBuffer.allocate(spanBytes());
    IntStream.of(order).forEach(position -> head.putDouble(span.point().value(position)));
    return head.putLong(span.from()).putLong(span.to()).array();
  }

  private Frame append(PendingFile pending, String file, EncodedTally tally) throws IOException {
    byte[] head = encode(tally.span());
    CRC32C checksum = new CRC32C();
    checksum.update(head);
    checksum.update(tally.bytes());
    pending.write(
        ByteBuffer.allocate(FRAME_BYTES)
            .putInt(tally.bytes().length)
            .putInt((int) checksum.getValue())
            .array());
    pending.write(head);
    Frame frame =
        new Frame(
            tally.span(),
            file,
            pending.size(),
            tally.bytes().length,
            tally.length(Tally.Detail.ROWS),
            tally.length(Tally.Detail.AVERAGES));
    pending.write(tally.bytes());
    return frame;
  }

  /** With the frames that are whole; empty if the file belongs to another folder. */
  Optional<Segment> scan(String file, SeekableInput source) throws IOException {
    List<Frame> frames = new ArrayList<>();
    Segment unreadable = new Segment(file, source.length(), source.checksum(), true, List.of());
    if (source.length() < HEADER_BYTES) {
      return Optional.of(unreadable);
    }
    DataInputStream in = new DataInputStream(source.stream());
    boolean damaged = in.readLong() != MAGIC;
    if (in.readLong() != folderId) {
      return damaged ? Optional.of(unreadable) : Optional.empty();
    }
    long position = HEADER_BYTES;
    byte[] buffer = new byte[1 << 16];
    while (source.length() - position >= FRAME_BYTES + spanBytes()) {
      int length = in.readInt();
      int expected = in.readInt();
      long start = position + FRAME_BYTES + spanBytes();
      if (length <= 0 || length > source.length() - start) {
        break;
      }
      byte[] head = in.readNBytes(spanBytes());
      CRC32C checksum = new CRC32C();
      checksum.update(head);
      for (int left = length; left > 0; left -= buffer.length) {
        checksum.update(buffer, 0, in.readNBytes(buffer, 0, Math.min(left, buffer.length)));
      }
      if ((int) checksum.getValue() == expected) {
        frames.add(new Frame(span(ByteBuffer.wrap(head)), file, start, length, length, length));
      } else {
        damaged = true;
      }
      position = start + length;
    }
    return Optional.of(
        new Segment(
            file,
            source.length(),
            unreadable.checksum(),
            damaged || position < source.length(),
            frames));
  }

  RealizationSpan span(ByteBuffer head) {
    double[] values = new double[order.length];
    IntStream.of(order).forEach(position -> values[position] = head.getDouble());
    return new RealizationSpan(new Point(values), head.getLong(), head.getLong());
  }
}
