package org.manyfold.tables;

import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.manyfold.infer.HeavyTail;
import org.manyfold.results.ByteCodec;
import org.manyfold.study.Table;
import org.manyfold.study.Warning;

/**
 * The rows of one point in the tables of estimates and warnings. They leave out the point's number
 * and how many points there are, so that they still hold when the sweep grows.
 */
@SuppressWarnings("EnumOrdinal") // Only the build that wrote a digest reads it.
final class PointDigest {
  /** Stands for the point's number in a message. */
  static final String NUMBER = "--point P";

  private enum Cell {
    NULL,
    INTEGER,
    REAL,
    TEXT
  }

  /** With a tail, the row is written only if that is significant. */
  private record Entry(Table table, List<@Nullable Object> cells, @Nullable HeavyTail tail) {}

  private final List<Entry> entries = new ArrayList<>();

  void add(Table table, @Nullable Object... cells) {
    entries.add(new Entry(table, Arrays.asList(cells), null));
  }

  void add(Warning warning) {
    add(warning, null);
  }

  void add(Warning warning, @Nullable HeavyTail tail) {
    entries.add(new Entry(Table.WARNINGS, Arrays.asList(RowWriter.cells(warning)), tail));
  }

  byte[] encode() {
    return ByteCodec.encode(
        out -> {
          for (Entry entry : entries) {
            out.writeByte(entry.table().ordinal());
            out.writeShort(entry.cells().size());
            for (Object cell : entry.cells()) {
              writeCell(out, cell);
            }
            HeavyTail tail = entry.tail();
            ByteCodec.writeDoubles(
                out,
                tail == null
                    ? new double[0]
                    : new double[] {tail.share(), tail.shape(), tail.excesses()});
          }
        });
  }

  private static void writeCell(DataOutput out, @Nullable Object cell) throws IOException {
    if (cell instanceof Long whole) {
      out.writeByte(Cell.INTEGER.ordinal());
      out.writeLong(whole);
    } else if (cell instanceof Double real) {
      out.writeByte(Cell.REAL.ordinal());
      out.writeDouble(real);
    } else if (cell != null) {
      out.writeByte(Cell.TEXT.ordinal());
      ByteCodec.writeText(out, (String) cell);
    } else {
      out.writeByte(Cell.NULL.ordinal());
    }
  }

  /** Writes an encoded digest. Each of its tails is tested with the chance {@code alarm}. */
  static void write(byte[] encoded, long number, double alarm, RowWriter rows) {
    ByteBuffer in = ByteBuffer.wrap(encoded);
    while (in.hasRemaining()) {
      Table table = Table.values()[in.get()];
      @Nullable Object[] cells = new Object[in.getShort()];
      for (int i = 0; i < cells.length; i++) {
        cells[i] =
            switch (Cell.values()[in.get()]) {
              case NULL -> null;
              case INTEGER -> in.getLong();
              case REAL -> in.getDouble();
              case TEXT -> ByteCodec.readText(in).replace(NUMBER, "--point " + number);
            };
      }
      double[] tail = ByteCodec.readDoubles(in);
      if (tail.length == 0 || new HeavyTail(tail[0], tail[1], (int) tail[2]).isSignificant(alarm)) {
        rows.add(table, cells);
      }
    }
  }
}
