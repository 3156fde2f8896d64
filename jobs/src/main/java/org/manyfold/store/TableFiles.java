package org.manyfold.store;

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
import org.manyfold.storage.Draft;
import org.manyfold.storage.Source;
import org.manyfold.storage.Storage;
import org.manyfold.store.Manifest.Stamp;
import org.manyfold.study.Study;
import org.manyfold.study.Table;
import org.manyfold.tables.Sink;

/** Writes tables as plain Parquet, one file for each, with all of them open at once. */
final class TableFiles implements Sink, Closeable {
  private record Output(Draft draft, ParquetWriter<@Nullable Object[]> writer) {}

  private final Map<Table, Output> outputs = new EnumMap<>(Table.class);
  private final List<Draft> drafts = new ArrayList<>();

  private TableFiles() {}

  static String path(Table table) {
    return table.label() + "/part-00000.parquet";
  }

  /** Replaces these tables with the rows that {@code rows} gives, or leaves them as they were. */
  static Map<Table, Stamp> write(
      Storage storage, Study study, Set<Table> tables, Consumer<Sink> rows) throws IOException {
    try (TableFiles files = new TableFiles()) {
      for (Table table : tables) {
        Draft draft = storage.create(path(table));
        files.drafts.add(draft);
        files.outputs.put(
            table, new Output(draft, RowSupport.writer(draft, table, table.columns(study))));
      }
      rows.accept(files);
      for (Output output : files.outputs.values()) {
        output.writer().close();
      }
      Map<Table, Stamp> stamps = new EnumMap<>(Table.class);
      for (Map.Entry<Table, Output> output : files.outputs.entrySet()) {
        Draft draft = output.getValue().draft();
        draft.commit();
        stamps.put(output.getKey(), new Stamp(draft.size(), draft.checksum()));
      }
      return stamps;
    }
  }

  static boolean isIntact(Storage storage, Table table, @Nullable Stamp stamp) throws IOException {
    Optional<Source> opened = storage.open(path(table));
    if (opened.isEmpty()) {
      return false;
    }
    try (Source source = opened.get()) {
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
    for (Draft draft : drafts) {
      draft.close();
    }
  }
}
