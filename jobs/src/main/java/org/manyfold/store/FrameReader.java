package org.manyfold.store;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.NoSuchFileException;
import java.util.LinkedHashMap;
import java.util.Map;
import org.manyfold.results.Chunk;
import org.manyfold.storage.Source;
import org.manyfold.storage.Storage;
import org.manyfold.store.Segment.Frame;

/** Reads chunks through a cache of pages, as an object store makes each small read slow. */
final class FrameReader implements Closeable {
  private static final int PAGE_BYTES = 1 << 18;
  private static final int PAGES = 128;
  private static final int OPEN_FILES = 16;

  private record Page(String file, long number) {}

  private final Storage storage;
  private final Map<Page, byte[]> pages = new LinkedHashMap<>(PAGES, 0.75f, true);
  private final Map<String, Source> open = new LinkedHashMap<>(OPEN_FILES, 0.75f, true);

  FrameReader(Storage storage) {
    this.storage = storage;
  }

  Chunk read(Frame frame) {
    byte[] bytes = new byte[frame.length()];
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
    return new Chunk(frame.span(), bytes);
  }

  private byte[] page(Page page) throws IOException {
    byte[] bytes = pages.get(page);
    if (bytes == null) {
      Source source = source(page.file());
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

  private Source source(String file) throws IOException {
    Source source = open.get(file);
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
    for (Source source : open.values()) {
      source.close();
    }
    open.clear();
  }
}
