package org.manyfold.fs;

import java.io.Closeable;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.CommonPathCapabilities;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.StreamCapabilities;
import org.apache.hadoop.fs.UnsupportedFileSystemException;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.manyfold.input.SourceLocation;
import org.manyfold.input.Words;

/** A folder behind a URI. */
final class HadoopStorage implements Storage {
  private static final String PREFIX = "spark.hadoop.";

  /** Asks S3A for If-None-Match. Hadoop has it from 3.4.2, and ignores it before. */
  private static final String CONDITIONAL = "fs.option.create.conditional.overwrite";

  private final Path root;
  private final FileSystem files;
  private final Configuration configuration;

  HadoopStorage(String uri, Map<String, String> settings) throws IOException {
    configuration = configuration(settings);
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

  private static Configuration configuration(Map<String, String> settings) {
    Configuration configuration = new Configuration();
    settings.forEach(
        (key, value) -> {
          if (key.startsWith(PREFIX)) {
            configuration.set(key.substring(PREFIX.length()), value);
          }
        });
    // Hadoop would close it on Ctrl-C, before the last batch is committed.
    configuration.setBoolean("fs.automatic.close", false);
    return configuration;
  }

  static Optional<String> qualify(String path, Map<String, String> settings) throws IOException {
    java.net.URI home = FileSystem.getDefaultUri(configuration(settings));
    if ("file".equals(home.getScheme())) {
      return Optional.empty();
    }
    try (HadoopStorage storage = new HadoopStorage(home.resolve("/").toString(), settings)) {
      return Optional.of(storage.files.makeQualified(new Path(null, null, path)).toString());
    }
  }

  /** With all that this JVM has read from core-site.xml, which an executor may lack. */
  @Override
  public StorageAddress address() {
    Map<String, String> settings = new TreeMap<>();
    configuration.forEach(entry -> settings.put(PREFIX + entry.getKey(), entry.getValue()));
    return new StorageAddress(root.toString(), settings);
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

  /** An object appears whole when its stream is closed, and a rename would copy it. */
  private boolean isObjectStore() throws IOException {
    return files.hasPathCapability(root, CommonPathCapabilities.ABORTABLE_STREAM);
  }

  private static Path draft(Path target) {
    return new Path(target.getParent(), PendingFile.name(target.getName()));
  }

  private static void finish(FSDataOutputStream out) throws IOException {
    if (out.hasCapability(StreamCapabilities.HSYNC)) {
      out.hsync();
    }
    out.close();
  }

  @Override
  public PendingFile create(String path) throws IOException {
    Path target = resolve(path);
    boolean direct = isObjectStore();
    Path written = direct ? target : draft(target);
    FSDataOutputStream out = files.create(written, true);
    return new PendingFile(out) {
      @Override
      void install() throws IOException {
        finish(out);
        if (!direct) {
          replace(written, target);
        }
      }

      @Override
      void discard() throws IOException {
        if (direct) {
          out.abort();
          return;
        }
        try {
          out.close();
        } finally {
          files.delete(written, false);
        }
      }
    };
  }

  @Override
  public boolean createExclusive(String path, byte[] bytes) throws IOException {
    Path target = resolve(path);
    Path written = isObjectStore() ? target : draft(target);
    try {
      // S3A leaves this check to the store, and some stores ignore the condition.
      if (files.exists(target)) {
        throw new java.nio.file.FileAlreadyExistsException(target.toString());
      }
      org.apache.hadoop.fs.FSDataOutputStreamBuilder<?, ?> builder = files.createFile(written);
      try (FSDataOutputStream out =
          builder.create().overwrite(false).recursive().opt(CONDITIONAL, true).build()) {
        out.write(bytes);
        finish(out);
      }
      if (!written.equals(target) && !files.rename(written, target)) {
        files.delete(written, false);
        throw new IOException("could not rename " + written + " to " + target);
      }
      return true;
    } catch (IOException e) {
      // File systems differ in how they say that a name is taken, and may repeat a request.
      return Arrays.equals(bytes, read(path).orElseThrow(() -> e));
    }
  }

  @Override
  public void move(String from, String to) throws IOException {
    files.mkdirs(resolve(to).getParent());
    replace(resolve(from), resolve(to));
  }

  private void replace(Path source, Path target) throws IOException {
    if (files instanceof DistributedFileSystem hdfs) {
      hdfs.rename(source, target, Options.Rename.OVERWRITE);
    } else if (!files.exists(source)) {
      throw new FileNotFoundException(source.toString());
    } else {
      files.delete(target, false);
      if (!files.rename(source, target)) {
        throw new IOException("could not rename " + source + " to " + target);
      }
    }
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
