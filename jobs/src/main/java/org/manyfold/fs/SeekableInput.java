package org.manyfold.fs;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;

/** A file that is open for reading at any position. */
public interface SeekableInput extends Closeable {
  long length();

  /** Reads exactly so many bytes. */
  void read(long position, byte[] into, int offset, int count) throws IOException;

  /** From the start to the end. Closing the stream leaves the source open. */
  default InputStream stream() {
    return new BufferedInputStream(new SeekableStream(this), 1 << 20);
  }

  /** The CRC-32C of the whole file. */
  default long checksum() throws IOException {
    try (CheckedInputStream in = new CheckedInputStream(stream(), new CRC32C())) {
      in.transferTo(OutputStream.nullOutputStream());
      return in.getChecksum().getValue();
    }
  }
}
