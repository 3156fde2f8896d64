package org.manyfold.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.stream.Stream;

/** A tally as bytes. Result folders keep these, so the layout belongs to their format. */
public final class EncodedTally implements Serializable {
  private static final long serialVersionUID = 1;

  private final RealizationSpan span;
  private final byte[] bytes;

  public EncodedTally(RealizationSpan span, byte[] bytes) {
    this.span = span;
    this.bytes = bytes;
  }

  public static EncodedTally of(Tally tally) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      writeRows(tally, out);
      tally.averages().write(out);
      out.writeInt(tally.traces().size());
      for (Map.Entry<Tally.Trace, double[]> trace : tally.traces().entrySet()) {
        out.writeInt(trace.getKey().record());
        out.writeLong(trace.getKey().realization());
        out.writeInt(trace.getValue().length);
        write(trace.getValue(), out);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new EncodedTally(tally.span(), bytes.toByteArray());
  }

  private static void writeRows(Tally tally, DataOutputStream out) throws IOException {
    out.writeInt(tally.values.length);
    ByteBuffer outcomes = ByteBuffer.allocate(Short.BYTES * tally.size());
    outcomes.asShortBuffer().put(tally.outcomes);
    out.write(outcomes.array());
    write(tally.endTimes, out);
    for (double[] column : tally.values) {
      write(column, out);
    }
    out.writeInt(tally.reasons.size());
    for (Map.Entry<Integer, String> reason : tally.reasons.entrySet()) {
      byte[] text = reason.getValue().getBytes(UTF_8);
      out.writeInt(reason.getKey());
      out.writeInt(text.length);
      out.write(text);
    }
  }

  /** Writes every NaN alike, as processors differ in the ones that they make. */
  private static void write(double[] values, DataOutputStream out) throws IOException {
    ByteBuffer buffer = ByteBuffer.allocate(Double.BYTES * values.length);
    for (double value : values) {
      buffer.putLong(Double.doubleToLongBits(value));
    }
    out.write(buffer.array());
  }

  public RealizationSpan span() {
    return span;
  }

  public byte[] bytes() {
    return bytes;
  }

  /** The tally, with its records or with its rows alone. */
  public Tally tally(boolean withRecords) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    Tally tally = new Tally(span, in.getInt());
    in.asShortBuffer().get(tally.outcomes);
    in.position(in.position() + Short.BYTES * tally.size());
    fill(tally.endTimes, in);
    Stream.of(tally.values).forEach(column -> fill(column, in));
    for (int left = in.getInt(); left > 0; left--) {
      int row = in.getInt();
      byte[] text = new byte[in.getInt()];
      in.get(text);
      tally.reasons.put(row, new String(text, UTF_8));
    }
    if (withRecords) {
      tally.averages().read(in);
      for (int left = in.getInt(); left > 0; left--) {
        tally.trace(in.getInt(), in.getLong(), fill(new double[in.getInt()], in));
      }
    }
    return tally;
  }

  private static double[] fill(double[] values, ByteBuffer in) {
    in.asDoubleBuffer().get(values);
    in.position(in.position() + Double.BYTES * values.length);
    return values;
  }
}
