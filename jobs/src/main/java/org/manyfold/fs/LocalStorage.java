package org.manyfold.fs;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** A folder of this machine. Files survive a power cut, and the system frees a dead run's lock. */
final class LocalStorage implements Storage {
  /**
   * Closing any channel to a locked file drops the lock, so this process must not open a second.
   */
  private static final Set<Path> LOCKED = ConcurrentHashMap.newKeySet();

  private final Path root;

  LocalStorage(Path root) {
    this.root = root;
  }

  @Override
  public String locate(String path) {
    return root.resolve(path).toString();
  }

  @Override
  public Optional<Path> local() {
    return Optional.of(root);
  }

  @Override
  public List<Item> list(String folder) throws IOException {
    try (Stream<Path> files = Files.list(root.resolve(folder))) {
      return files
          .sorted()
          .map(file -> new Item(file.getFileName().toString(), file.toFile().length()))
          .toList();
    } catch (NoSuchFileException e) {
      return List.of();
    }
  }

  @Override
  public Optional<SeekableInput> open(String path) throws IOException {
    try {
      if (!Files.isRegularFile(root.resolve(path))) {
        return Optional.empty();
      }
      FileChannel channel = FileChannel.open(root.resolve(path));
      return Optional.of(new ChannelInput(channel, channel.size()));
    } catch (NoSuchFileException e) {
      return Optional.empty();
    }
  }

  private record ChannelInput(FileChannel channel, long length) implements SeekableInput {
    @Override
    public void read(long position, byte[] into, int offset, int count) throws IOException {
      ByteBuffer buffer = ByteBuffer.wrap(into, offset, count);
      while (buffer.hasRemaining()) {
        if (channel.read(buffer, position + buffer.position() - offset) < 0) {
          throw new EOFException("a file was cut short while it was being read");
        }
      }
    }

    @Override
    public void close() throws IOException {
      channel.close();
    }
  }

  @Override
  public PendingFile create(String path) throws IOException {
    Path target = root.resolve(path).toAbsolutePath();
    Path folder = makeFolder(requireNonNull(target.getParent()));
    Path draft = folder.resolve(PendingFile.name(target.getFileName().toString()));
    FileChannel channel = FileChannel.open(draft, CREATE_NEW, WRITE);
    return new PendingFile(Channels.newOutputStream(channel)) {
      @Override
      void install() throws IOException {
        channel.force(true);
        channel.close();
        Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
        syncEntries(folder);
      }

      @Override
      void discard() throws IOException {
        channel.close();
        Files.deleteIfExists(draft);
      }
    };
  }

  /** A hard link appears whole or not at all, and never replaces a file, on NFS too. */
  @Override
  public boolean createExclusive(String path, byte[] bytes) throws IOException {
    Path target = root.resolve(path).toAbsolutePath();
    Path folder = makeFolder(requireNonNull(target.getParent()));
    Path draft = folder.resolve(PendingFile.name(target.getFileName().toString()));
    try {
      writeNew(draft, bytes);
      try {
        Files.createLink(target, draft);
      } catch (UnsupportedOperationException | FileSystemException noLink) {
        // FAT and some mounts have no links. If the name is taken, this fails as well.
        writeNew(target, bytes);
      }
      syncEntries(folder);
      return true;
    } catch (java.nio.file.FileAlreadyExistsException e) {
      // NFS may report a link as taken when it repeats its own request.
      return Arrays.equals(bytes, Files.readAllBytes(target));
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  private static void writeNew(Path file, byte[] bytes) throws IOException {
    try (FileChannel channel = FileChannel.open(file, CREATE_NEW, WRITE)) {
      Channels.newOutputStream(channel).write(bytes);
      channel.force(true);
    }
  }

  @Override
  public void move(String from, String to) throws IOException {
    Path target = root.resolve(to).toAbsolutePath();
    Path folder = makeFolder(requireNonNull(target.getParent()));
    try {
      Files.move(root.resolve(from), target, StandardCopyOption.ATOMIC_MOVE);
      syncEntries(folder);
    } catch (java.nio.file.AtomicMoveNotSupportedException otherDisk) {
      try (PendingFile copy = create(to)) {
        Files.copy(root.resolve(from), copy);
        copy.commit();
      }
      delete(from);
    }
  }

  @Override
  public StorageAddress address() {
    return new StorageAddress(root.toAbsolutePath().toString(), Map.of());
  }

  private static Path makeFolder(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
      syncEntries(folder.resolve(".."));
    }
    return folder;
  }

  private static void syncEntries(Path folder) {
    try (FileChannel entries = FileChannel.open(folder)) {
      entries.force(true);
    } catch (IOException e) {
      // Windows and some network file systems cannot sync a folder, and have nothing better.
    }
  }

  @Override
  public void delete(String path) throws IOException {
    Files.deleteIfExists(root.resolve(path));
  }

  @Override
  public Optional<Closeable> lock() throws IOException {
    Path file = makeFolder(root).toRealPath().resolve(TRANSIENT + "lock");
    if (!LOCKED.add(file)) {
      return Optional.empty();
    }
    boolean held = false;
    try {
      FileChannel channel = FileChannel.open(file, CREATE, WRITE);
      try {
        held = channel.tryLock() != null;
      } catch (IOException unsupported) {
        // Lustre and NFS are often mounted without locks.
        channel.close();
        return Lease.take(this);
      }
      if (!held) {
        channel.close();
        return Optional.empty();
      }
      return Optional.of(
          () -> {
            channel.close();
            LOCKED.remove(file);
          });
    } finally {
      if (!held) {
        LOCKED.remove(file);
      }
    }
  }

  @Override
  public void close() {}
}
