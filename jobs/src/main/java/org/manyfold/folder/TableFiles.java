package org.manyfold.folder;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.parquet.hadoop.ParquetWriter;
import org.jspecify.annotations.Nullable;
import org.manyfold.fs.PendingFile;
import org.manyfold.fs.Storage;
import org.manyfold.study.Study;
import org.manyfold.study.Table;
import org.manyfold.tables.RowSink;

/** Writes rows to Parquet files, one for each of some tables, with all of them open at once. */
final class TableFiles implements RowSink, Closeable {
  private record Output(PendingFile pending, ParquetWriter<@Nullable Object[]> writer) {}

  private final Map<Table, Output> outputs = new EnumMap<>(Table.class);
  private final List<PendingFile> drafts = new ArrayList<>();

  private TableFiles() {}

  /** Rows of tables without a path are passed over. */
  static Map<Table, TableFile> write(
      Storage storage, Study study, Map<Table, String> paths, String key, Consumer<RowSink> rows)
      throws IOException {
    try (TableFiles files = new TableFiles()) {
      for (Map.Entry<Table, String> path : paths.entrySet()) {
        Table table = path.getKey();
        PendingFile pending = storage.create(path.getValue());
        files.drafts.add(pending);
        files.outputs.put(
            table,
            new Output(pending, ParquetRowWriter.writer(pending, table, table.columns(study))));
      }
      rows.accept(files);
      Map<Table, TableFile> written = new EnumMap<>(Table.class);
      for (Map.Entry<Table, Output> output : files.outputs.entrySet()) {
        output.getValue().writer().close();
        PendingFile pending = output.getValue().pending();
        pending.commit();
        written.put(
            output.getKey(),
            new TableFile(
                requireNonNull(paths.get(output.getKey())),
                pending.size(),
                pending.checksum(),
                key));
      }
      return written;
    }
  }

  @Override
  public void add(Table table, @Nullable Object[] row) {
    try {
      Output output = outputs.get(table);
      if (output != null) {
        output.writer().write(row);
      }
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
