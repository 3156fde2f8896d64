package org.manyfold.storage;

import java.io.IOException;
import java.io.InputStream;

/** Reads a source from a position that can be moved. */
public final class SourceStream extends InputStream {
  private final Source source;
  private long position;

  public SourceStream(Source source) {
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
