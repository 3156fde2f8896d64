package org.manyfold.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;
import java.util.zip.CRC32C;

/** Plain values as bytes. What is kept in a folder never goes through Java's serialization. */
public final class ByteCodec {
  /** Writes some values. */
  @FunctionalInterface
  public interface Content {
    void write(DataOutputStream out) throws IOException;
  }

  private ByteCodec() {}

  public static byte[] encode(Content content) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      content.write(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** With a checksum at the end. */
  public static byte[] seal(Content content) {
    byte[] bytes = encode(content);
    return ByteBuffer.allocate(bytes.length + Integer.BYTES)
        .put(bytes)
        .putInt(checksum(bytes, bytes.length))
        .array();
  }

  /** Empty if the checksum is wrong. */
  public static Optional<ByteBuffer> unseal(byte[] sealed) {
    int length = sealed.length - Integer.BYTES;
    return length > 0 && ByteBuffer.wrap(sealed).getInt(length) == checksum(sealed, length)
        ? Optional.of(ByteBuffer.wrap(sealed, 0, length))
        : Optional.empty();
  }

  private static int checksum(byte[] bytes, int length) {
    CRC32C checksum = new CRC32C();
    checksum.update(bytes, 0, length);
    return (int) checksum.getValue();
  }

  /** 32 hexadecimal digits that stand for some content. */
  public static String fingerprint(Content content) {
    try {
      return HexFormat.of()
          .formatHex(MessageDigest.getInstance("SHA-256").digest(encode(content)), 0, 16);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  public static void writeBytes(DataOutput out, byte[] bytes) throws IOException {
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  public static byte[] readBytes(ByteBuffer in) {
    byte[] bytes = new byte[in.getInt()];
    in.get(bytes);
    return bytes;
  }

  public static void writeText(DataOutput out, String text) throws IOException {
    writeBytes(out, text.getBytes(UTF_8));
  }

  public static String readText(ByteBuffer in) {
    return new String(readBytes(in), UTF_8);
  }

  /** Keeps the bits of each NaN. */
  public static void writeDoubles(DataOutput out, double[] values) throws IOException {
    out.writeInt(values.length);
    for (double value : values) {
      out.writeLong(Double.doubleToRawLongBits(value));
    }
  }

  public static double[] readDoubles(ByteBuffer in) {
    double[] values = new double[in.getInt()];
    Arrays.setAll(values, unused -> in.getDouble());
    return values;
  }
}
