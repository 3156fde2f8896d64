package org.manyfold.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.parquet.hadoop.ParquetWriter;
import org.jspecify.annotations.Nullable;
import org.manyfold.folder.ParquetRowWriter;
import org.manyfold.fs.PendingFile;
import org.manyfold.fs.Storage;
import org.manyfold.input.SourceLocation;
import org.manyfold.study.Table;
import org.manyfold.text.Csv;

/** Where a replayed path goes. A file appears only once it is whole. */
final class PathFile implements Closeable {
  /** The formats of a path. */
  enum Format {
    CSV,
    PARQUET
  }

  private final OutputStream out;
  private final @Nullable ParquetWriter<@Nullable Object[]> parquet;

  private PathFile(OutputStream out, @Nullable ParquetWriter<@Nullable Object[]> parquet) {
    this.out = out;
    this.parquet = parquet;
  }

  static PathFile open(
      @Nullable Path file, @Nullable Format format, List<String> header, PrintStream standard)
      throws IOException {
    boolean asParquet =
        format == null
            ? String.valueOf(file).toLowerCase(Locale.ROOT).endsWith(".parquet")
            : format == Format.PARQUET;
    if (file == null && asParquet) {
      throw SourceLocation.of("--format").error("Parquet needs a file. Add --out path.parquet.");
    }
    if (file != null && Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
      throw SourceLocation.of(file.toString())
          .error("this file exists, and is left alone. Give --out another name.");
    }
    OutputStream out =
        file == null
            ? standard
            : Storage.at(file.toAbsolutePath().resolveSibling("").toString(), Map.of())
                .create(file.getFileName().toString());
    if (asParquet) {
      List<Table.Column> columns =
          header.stream().map(name -> new Table.Column(name, Table.Type.REAL, true)).toList();
      return new PathFile(out, ParquetRowWriter.writer((PendingFile) out, Table.PATHS, columns));
    }
    PathFile csv = new PathFile(out, null);
    csv.add(header.toArray());
    return csv;
  }

  void add(@Nullable Object[] row) {
    try {
      if (parquet != null) {
        parquet.write(row);
      } else {
        out.write((Csv.line(Arrays.asList(row)) + "\n").getBytes(UTF_8));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  void commit() throws IOException {
    if (parquet != null) {
      parquet.close();
    }
    if (out instanceof PendingFile pending) {
      pending.commit();
    }
  }

  @Override
  public void close() throws IOException {
    if (out instanceof PendingFile pending) {
      pending.close();
    }
  }
}
