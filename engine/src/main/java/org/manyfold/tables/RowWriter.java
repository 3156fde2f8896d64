package org.manyfold.tables;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.manyfold.input.Words;
import org.manyfold.study.Point;
import org.manyfold.study.Table;
import org.manyfold.study.Warning;

/** Starts each row with a point, and keeps NaN and infinity out of it. */
public final class RowWriter {
  private final RowSink sink;
  private final Object[] start;

  public RowWriter(RowSink sink, long number, Point point) {
    this.sink = sink;
    start =
        Stream.<Object>concat(
                Stream.of(number), IntStream.range(0, point.size()).mapToObj(point::value))
            .toArray();
  }

  /** For rows about no single point, of which only the first swept values are known, or none. */
  RowWriter(RowSink sink, Point known, int swept) {
    this.sink = sink;
    start = new Object[1 + swept];
    IntStream.range(0, known.size()).forEach(i -> start[1 + i] = known.value(i));
  }

  public void add(Warning warning) {
    add(Table.WARNINGS, cells(warning));
  }

  static @Nullable Object[] cells(Warning warning) {
    return new Object[] {Words.phrase(warning.kind()), warning.subject(), warning.message()};
  }

  public void add(Table table, @Nullable Object... cells) {
    @Nullable Object[] row = Arrays.copyOf(start, start.length + cells.length);
    for (int i = 0; i < cells.length; i++) {
      row[start.length + i] =
          cells[i] instanceof Double real && !Double.isFinite(real) ? null : cells[i];
    }
    sink.add(table, row);
  }
}
