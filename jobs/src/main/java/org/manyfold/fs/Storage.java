package org.manyfold.fs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.manyfold.input.SourceLocation;
import org.manyfold.input.Words;

/** A folder. Paths are relative to it and use forward slashes. */
public interface Storage extends Closeable {
  /** Starts the names of locks and of files that are still being written. */
  String TRANSIENT = ".manyfold-";

  String DRAFT_SUFFIX = ".writing";

  /** A file or a folder. */
  record Item(String name, long bytes) {}

  /**
   * Opens a path or a URI.
   *
   * @param settings for Spark; those that start with {@code spark.hadoop.} configure file systems
   */
  static Storage at(String location, Map<String, String> settings) throws IOException {
    SourceLocation where = SourceLocation.of(Words.printable(location));
    try {
      if (location.isBlank()) {
        throw SourceLocation.of("the result folder").error("its name is empty. Name a folder.");
      }
      if (location.startsWith("file:")) {
        return new LocalStorage(Path.of(new org.apache.hadoop.fs.Path(location).toUri().getPath()));
      }
      return isUri(location)
          ? new HadoopStorage(location, settings)
          : new LocalStorage(Path.of(location));
    } catch (InvalidPathException e) {
      throw where.error(
          "this name cannot be spelt in the system's locale. Choose another, or set"
              + " LC_ALL=C.UTF-8.");
    }
  }

  /** Where Spark would look for a path without a scheme, unless that is the local disk. */
  static Optional<String> onDefaultFileSystem(String path, Map<String, String> settings)
      throws IOException {
    return HadoopStorage.qualify(path, settings);
  }

  static boolean isUri(String location) {
    return location.matches("(?s)[a-zA-Z][a-zA-Z0-9+.-]+:/.*");
  }

  /** Where a file is, in the form that Spark and users can open; the folder itself for "". */
  String locate(String path);

  /** The folder, if it is on this machine. */
  Optional<Path> local();

  /** What a folder holds, by name; nothing if it does not exist. */
  List<Item> list(String folder) throws IOException;

  /** Empty if there is no such file. */
  Optional<SeekableInput> open(String path) throws IOException;

  /** Starts a file, and any folders above it. */
  PendingFile create(String path) throws IOException;

  /** Writes a file unless one has that name, and returns whether it did. */
  boolean createExclusive(String path, byte[] bytes) throws IOException;

  /** Puts a file in the place of any other, and makes the folders above it. */
  void move(String from, String to) throws IOException;

  StorageAddress address();

  /** Deletes a file or an empty folder, if it exists. */
  void delete(String path) throws IOException;

  /** Makes this process the only writer until the result is closed; empty if another one is. */
  Optional<Closeable> lock() throws IOException;

  /** The first bytes of a file, at most so many. */
  default Optional<byte[]> read(String path, int most) throws IOException {
    Optional<SeekableInput> opened = open(path);
    if (opened.isEmpty()) {
      return Optional.empty();
    }
    try (SeekableInput source = opened.get()) {
      byte[] bytes = new byte[(int) Math.min(most, source.length())];
      source.read(0, bytes, 0, bytes.length);
      return Optional.of(bytes);
    }
  }

  default Optional<byte[]> read(String path) throws IOException {
    return read(path, Integer.MAX_VALUE - 8);
  }

  default Optional<String> readText(String path) throws IOException {
    return read(path).map(bytes -> new String(bytes, UTF_8));
  }

  default void write(String path, byte[] bytes) throws IOException {
    try (PendingFile pending = create(path)) {
      pending.write(bytes);
      pending.commit();
    }
  }

  default void writeText(String path, String text) throws IOException {
    write(path, text.getBytes(UTF_8));
  }

  /** Deletes those files of a folder that were there while a claim still held. */
  default void sweep(String folder, Claim claim, Predicate<String> names) throws IOException {
    List<String> found = list(folder).stream().map(Item::name).filter(names).toList();
    if (!found.isEmpty()) {
      claim.require(this);
    }
    for (String name : found) {
      delete(folder.isEmpty() ? name : folder + "/" + name);
    }
  }

  /** Whether a file is still being written, or was left so by a writer that died. */
  static boolean isDraft(String name) {
    return name.startsWith(TRANSIENT) && name.endsWith(DRAFT_SUFFIX);
  }
}
