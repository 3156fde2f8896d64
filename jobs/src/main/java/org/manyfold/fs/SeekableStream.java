package org.manyfold.fs;

import java.io.IOException;
import java.io.InputStream;

/** Reads a source from a position that can be moved. */
public final class SeekableStream extends InputStream {
  private final SeekableInput source;
  private long position;

  public SeekableStream(SeekableInput source) {
    this.source = source;
  }

  public long position() {
    return position;
  }

  public void seek(long to) {
    position = to;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }

  @Override
  public int read(byte[] into, int offset, int most) throws IOException {
    int count = (int) Math.min(most, source.length() - position);
    if (count <= 0) {
      return most == 0 ? 0 : -1;
    }
    source.read(position, into, offset, count);
    position += count;
    return count;
  }
}
