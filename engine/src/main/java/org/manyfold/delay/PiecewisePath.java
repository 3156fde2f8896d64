package org.manyfold.delay;

import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.manyfold.results.ByteCodec;

/**
 * The past of one realization: a polynomial for each element and piece of a step, in a ring that
 * grows.
 */
final class PiecewisePath {
  /** The start and the length of a piece come ahead of its coefficients. */
  static final int HEAD = 2;

  private final int elements;
  private final int coefficients;
  private final int stride;
  private double[] ring;
  private int capacity;

  /**
   * Pieces are numbered from the start of the run. Those from the first and below the next are
   * kept.
   */
  private long first;

  private long next;

  /** The place of the first in the ring. */
  private int head;

  PiecewisePath(int elements, int coefficients, int capacity) {
    this.elements = elements;
    this.coefficients = coefficients;
    this.capacity = capacity;
    stride = HEAD + elements * coefficients;
    ring = new double[Math.multiplyExact(capacity, stride)];
  }

  boolean isEmpty() {
    return next == first;
  }

  private int offset(long piece) {
    int place = head + (int) (piece - first);
    return (place < capacity ? place : place - capacity) * stride;
  }

  /** Forgets the pieces that start at a time or later, and those that end before another. */
  void keepBetween(double earliest, double time) {
    while (next > first && ring[offset(next - 1)] >= time) {
      next--;
    }
    while (next > first + 1 && ring[offset(first + 1)] < earliest) {
      first++;
      head = head + 1 < capacity ? head + 1 : 0;
    }
  }

  /** With the coefficients at even distances in an array. */
  void add(double start, double length, double[] values, int from, int distance) {
    if (next - first == capacity) {
      grow();
    }
    int offset = offset(next++);
    ring[offset] = start;
    ring[offset + 1] = length;
    for (int i = 0; i < stride - HEAD; i++) {
      ring[offset + HEAD + i] = values[from + i * distance];
    }
  }

  private void grow() {
    int more = capacity + capacity / 2 + 1;
    double[] longer = new double[Math.multiplyExact(more, stride)];
    System.arraycopy(ring, head * stride, longer, 0, (capacity - head) * stride);
    System.arraycopy(ring, 0, longer, (capacity - head) * stride, head * stride);
    ring = longer;
    capacity = more;
    head = 0;
  }

  /** The numbers that it holds. */
  long size() {
    return (next - first) * stride;
  }

  /** The last piece that starts by a time, or else the first. The search starts at a guess. */
  long find(double time, long guess) {
    long piece = Math.max(first, Math.min(guess, next - 1));
    while (piece + 1 < next && ring[offset(piece + 1)] <= time) {
      piece++;
    }
    while (piece > first && ring[offset(piece)] > time) {
      piece--;
    }
    return piece;
  }

  /**
   * The coefficients are those of {@code a + s(b + (1 - s)(c + s(d + (1 - s)e)))} in the share s.
   */
  double value(long piece, int element, double time, boolean slope) {
    int offset = offset(piece);
    double s = (time - ring[offset]) / ring[offset + 1];
    int at = offset + HEAD + element;
    double c = coefficients > 2 ? ring[at + 2 * elements] : 0;
    double d = coefficients > 3 ? ring[at + 3 * elements] : 0;
    double e = coefficients > 4 ? ring[at + 4 * elements] : 0;
    return slope
        ? (ring[at + elements] + (1 - 2 * s) * (c + 2 * s * (1 - s) * e) + s * (2 - 3 * s) * d)
            / ring[offset + 1]
        : ring[at] + s * (ring[at + elements] + (1 - s) * (c + s * (d + (1 - s) * e)));
  }

  void rescale(int from, double factor) {
    for (long piece = first; piece < next; piece++) {
      for (int i = 0; i < stride - HEAD; i++) {
        ring[offset(piece) + HEAD + i] *= i % elements >= from ? factor : 1;
      }
    }
  }

  PiecewisePath copy() {
    PiecewisePath copy = new PiecewisePath(elements, coefficients, capacity);
    System.arraycopy(ring, 0, copy.ring, 0, ring.length);
    copy.first = first;
    copy.next = next;
    copy.head = head;
    return copy;
  }

  void save(DataOutput out) throws IOException {
    out.writeLong(first);
    out.writeLong(next);
    out.writeInt(head);
    ByteCodec.writeDoubles(out, ring);
  }

  void restore(ByteBuffer in) {
    first = in.getLong();
    next = in.getLong();
    head = in.getInt();
    ring = ByteCodec.readDoubles(in);
    capacity = ring.length / stride;
  }
}
