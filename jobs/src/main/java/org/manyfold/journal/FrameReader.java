package org.manyfold.journal;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.NoSuchFileException;
import java.util.LinkedHashMap;
import java.util.Map;
import org.manyfold.fs.SeekableInput;
import org.manyfold.fs.Storage;
import org.manyfold.results.EncodedTally;
import org.manyfold.results.Tally;

/** Reads tallies through a cache of pages, as an object store makes each small read slow. */
final class FrameReader implements Closeable {
  private static final int PAGE_BYTES = 1 << 18;
  private static final int PAGES = 64;
  private static final int OPEN_FILES = 16;

  private record Page(String file, long number) {}

  private final Storage storage;
  private final Map<Page, byte[]> pages = new LinkedHashMap<>(PAGES, 0.75f, true);
  private final Map<String, SeekableInput> open = new LinkedHashMap<>(OPEN_FILES, 0.75f, true);

  FrameReader(Storage storage) {
    this.storage = storage;
  }

  /** Reads no more than some detail needs. */
  EncodedTally read(Frame frame, Tally.Detail detail) {
    byte[] bytes = new byte[frame.length(detail)];
    try {
      for (int done = 0; done < bytes.length; ) {
        long position = frame.position() + done;
        byte[] page = page(new Page(frame.file(), position / PAGE_BYTES));
        int offset = (int) (position % PAGE_BYTES);
        int count = Math.min(bytes.length - done, PAGE_BYTES - offset);
        System.arraycopy(page, offset, bytes, done, count);
        done += count;
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new EncodedTally(frame.span(), bytes, frame.rowsEnd(), frame.averagesEnd());
  }

  private byte[] page(Page page) throws IOException {
    byte[] bytes = pages.get(page);
    if (bytes == null) {
      SeekableInput source = source(page.file());
      long start = page.number() * PAGE_BYTES;
      bytes = new byte[(int) Math.min(PAGE_BYTES, source.length() - start)];
      source.read(start, bytes, 0, bytes.length);
      pages.put(page, bytes);
      if (pages.size() > PAGES) {
        pages.remove(pages.keySet().iterator().next());
      }
    }
    return bytes;
  }

  private SeekableInput source(String file) throws IOException {
    SeekableInput source = open.get(file);
    if (source == null) {
      source = storage.open(file).orElseThrow(() -> new NoSuchFileException(storage.locate(file)));
      open.put(file, source);
      if (open.size() > OPEN_FILES) {
        requireNonNull(open.remove(open.keySet().iterator().next())).close();
      }
    }
    return source;
  }

  /** Lets go of all files. Reading may go on afterwards. */
  @Override
  public void close() throws IOException {
    for (SeekableInput source : open.values()) {
      source.close();
    }
    open.clear();
    pages.clear();
  }
}
