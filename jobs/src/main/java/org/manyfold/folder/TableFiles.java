package org.manyfold.folder;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.parquet.hadoop.ParquetWriter;
import org.jspecify.annotations.Nullable;
import org.manyfold.folder.Manifest.Stamp;
import org.manyfold.fs.PendingFile;
import org.manyfold.fs.SeekableInput;
import org.manyfold.fs.Storage;
import org.manyfold.study.Study;
import org.manyfold.study.Table;
import org.manyfold.tables.RowSink;

/** Writes tables as plain Parquet, one file for each, with all of them open at once. */
final class TableFiles implements RowSink, Closeable {
  private record Output(PendingFile pending, ParquetWriter<@Nullable Object[]> writer) {}

  private final Map<Table, Output> outputs = new EnumMap<>(Table.class);
  private final List<PendingFile> drafts = new ArrayList<>();

  private TableFiles() {}

  static String path(Table table) {
    return table.label() + "/part-00000.parquet";
  }

  /** Replaces these tables with the rows that {@code rows} gives, or leaves them as they were. */
  static Map<Table, Stamp> write(
      Storage storage, Study study, Set<Table> tables, Consumer<RowSink> rows) throws IOException {
    try (TableFiles files = new TableFiles()) {
      for (Table table : tables) {
        PendingFile pending = storage.create(path(table));
        files.drafts.add(pending);
        files.outputs.put(
            table,
            new Output(pending, ParquetRowWriter.writer(pending, table, table.columns(study))));
      }
      rows.accept(files);
      for (Output output : files.outputs.values()) {
        output.writer().close();
      }
      Map<Table, Stamp> stamps = new EnumMap<>(Table.class);
      for (Map.Entry<Table, Output> output : files.outputs.entrySet()) {
        PendingFile pending = output.getValue().pending();
        pending.commit();
        stamps.put(output.getKey(), new Stamp(pending.size(), pending.checksum()));
      }
      return stamps;
    }
  }

  static boolean isIntact(Storage storage, Table table, @Nullable Stamp stamp) throws IOException {
    Optional<SeekableInput> opened = storage.open(path(table));
    if (opened.isEmpty()) {
      return false;
    }
    try (SeekableInput source = opened.get()) {
      return stamp != null
          && source.length() == stamp.bytes()
          && source.checksum() == stamp.checksum();
    }
  }

  @Override
  public void add(Table table, @Nullable Object[] row) {
    try {
      requireNonNull(outputs.get(table)).writer().write(row);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() throws IOException {
    for (PendingFile pending : drafts) {
      pending.close();
    }
  }
}
