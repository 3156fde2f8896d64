package org.manyfold.fs;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.UUID;
import java.util.zip.CRC32C;

/** A file in the making. It takes its name when it is committed, and is discarded otherwise. */
public abstract class PendingFile extends OutputStream {
  private final OutputStream out;
  private final CRC32C checksum = new CRC32C();
  private long size;
  private boolean committed;

  PendingFile(OutputStream out) {
    this.out = new BufferedOutputStream(out, 1 << 16);
  }

  static String name(String finalName) {
    return Storage.TRANSIENT + UUID.randomUUID() + "-" + finalName + Storage.DRAFT_SUFFIX;
  }

  /** Makes the bytes durable, and puts them in the place of any older file. */
  abstract void install() throws IOException;

  abstract void discard() throws IOException;

  public long size() {
    return size;
  }

  public long checksum() {
    return checksum.getValue();
  }

  public void commit() throws IOException {
    out.flush();
    install();
    committed = true;
  }

  @Override
  public void write(int value) throws IOException {
    out.write(value);
    checksum.update(value);
    size++;
  }

  @Override
  public void write(byte[] bytes, int offset, int count) throws IOException {
    out.write(bytes, offset, count);
    checksum.update(bytes, offset, count);
    size += count;
  }

  @Override
  public void close() throws IOException {
    if (!committed) {
      discard();
    }
  }
}
