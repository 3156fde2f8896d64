package org.manyfold.results;

import java.io.DataOutput;
import java.io.IOException;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.stream.IntStream;
import org.manyfold.study.Point;

/** The realizations of one point with numbers from {@code from} up to, but without, {@code to}. */
public record RealizationSpan(Point point, long from, long to) implements Serializable {
  /** All that a point can have. */
  public static RealizationSpan all(Point point) {
    return new RealizationSpan(point, 0, Long.MAX_VALUE);
  }

  public static long size(Collection<RealizationSpan> spans) {
    return spans.stream().mapToLong(RealizationSpan::size).sum();
  }

  public static RealizationSpan read(ByteBuffer in) {
    return new RealizationSpan(new Point(ByteCodec.readDoubles(in)), in.getLong(), in.getLong());
  }

  public void write(DataOutput out) throws IOException {
    ByteCodec.writeDoubles(
        out, IntStream.range(0, point.size()).mapToDouble(point::value).toArray());
    out.writeLong(from);
    out.writeLong(to);
  }

  public boolean contains(long realization) {
    return from <= realization && realization < to;
  }

  public long size() {
    return to - from;
  }

  /** Its first realizations, at most so many. */
  public RealizationSpan head(long most) {
    return new RealizationSpan(point, from, from + Math.min(most, size()));
  }

  /** What follows a head of it. */
  public RealizationSpan after(RealizationSpan head) {
    return new RealizationSpan(point, head.to, to);
  }
}
