package org.manyfold.fs;

import java.io.Closeable;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.UnsupportedFileSystemException;
import org.manyfold.input.SourceLocation;
import org.manyfold.input.Words;

/** A folder behind a URI. Nothing here relies on a rename being atomic. */
final class HadoopStorage implements Storage {
  private static final String PREFIX = "spark.hadoop.";

  private final Path root;
  private final FileSystem files;

  HadoopStorage(String uri, Map<String, String> settings) throws IOException {
    Configuration configuration = new Configuration();
    settings.forEach(
        (key, value) -> {
          if (key.startsWith(PREFIX)) {
            configuration.set(key.substring(PREFIX.length()), value);
          }
        });
    // Hadoop would close it on Ctrl-C, before the last batch is committed.
    configuration.setBoolean("fs.automatic.close", false);
    try {
      root = new Path(uri);
      files = FileSystem.newInstance(root.toUri(), configuration);
    } catch (UnsupportedFileSystemException | RuntimeException e) {
      throw SourceLocation.of(Words.printable(uri))
          .error(
              "no file system opens this URI ("
                  + Words.printable(String.valueOf(e.getMessage()))
                  + "). Check it, and put the jars of its connector on the class path; see"
                  + " docs/cluster.md.");
    }
  }

  private Path resolve(String path) {
    return path.isEmpty() ? root : new Path(root, path);
  }

  @Override
  public String locate(String path) {
    return resolve(path).toString();
  }

  @Override
  public Optional<java.nio.file.Path> local() {
    return Optional.empty();
  }

  @Override
  public List<Item> list(String folder) throws IOException {
    try {
      return Stream.of(files.listStatus(resolve(folder)))
          .map(status -> new Item(status.getPath().getName(), status.getLen()))
          .sorted(Comparator.comparing(Item::name))
          .toList();
    } catch (FileNotFoundException e) {
      return List.of();
    }
  }

  @Override
  public Optional<SeekableInput> open(String path) throws IOException {
    try {
      long length = files.getFileStatus(resolve(path)).getLen();
      return Optional.of(new StreamInput(files.open(resolve(path)), length));
    } catch (FileNotFoundException e) {
      return Optional.empty();
    }
  }

  private record StreamInput(FSDataInputStream in, long length) implements SeekableInput {
    @Override
    public void read(long position, byte[] into, int offset, int count) throws IOException {
      in.seek(position);
      in.readFully(into, offset, count);
    }

    @Override
    public void close() throws IOException {
      in.close();
    }
  }

  @Override
  public PendingFile create(String path) throws IOException {
    Path target = resolve(path);
    Path draft = new Path(target.getParent(), PendingFile.name(target.getName()));
    FSDataOutputStream out = files.create(draft, true);
    return new PendingFile(out) {
      @Override
      void install() throws IOException {
        out.close();
        files.delete(target, false);
        if (!files.rename(draft, target)) {
          throw new IOException("could not rename " + draft + " to " + target);
        }
      }

      @Override
      void discard() throws IOException {
        try {
          out.close();
        } finally {
          files.delete(draft, false);
        }
      }
    };
  }

  @Override
  public void delete(String path) throws IOException {
    files.delete(resolve(path), false);
  }

  @Override
  public Optional<Closeable> lock() throws IOException {
    return Lease.take(this);
  }

  @Override
  public void close() throws IOException {
    files.close();
  }
}
