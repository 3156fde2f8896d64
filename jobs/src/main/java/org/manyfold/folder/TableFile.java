package org.manyfold.folder;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.NoSuchFileException;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import org.manyfold.fs.SeekableInput;
import org.manyfold.fs.Storage;
import org.manyfold.study.Table;
import org.manyfold.tables.BulkRows;

/**
 * A Parquet file as it was written.
 *
 * @param path within the folder
 * @param key stands for all that its rows were made from; empty in format 1
 */
public record TableFile(String path, long bytes, long checksum, String key)
    implements Serializable {
  private static final String NAME = "part-(00000|p\\d{7}-r\\d{12})\\.parquet";

  /** Of a table that has one file. */
  static String only(Table table) {
    return table.label() + "/part-00000.parquet";
  }

  /** Of one file among several. Names sort as the rows do. */
  static String starting(Table table, BulkRows.Stretch first) {
    return String.format(
        Locale.ROOT,
        "%s/part-p%07d-r%012d.parquet",
        table.label(),
        first.number(),
        first.span().from());
  }

  /** Whether Manyfold could have written a file of a table's folder. */
  static boolean isOwn(String name) {
    return name.matches(NAME);
  }

  static boolean belongsTo(Table table, String path) {
    return path.matches(table.label() + "/" + NAME);
  }

  TableFile at(String other) {
    return new TableFile(other, bytes, checksum, key);
  }

  boolean isIntact(Storage storage) throws IOException {
    Optional<SeekableInput> opened = storage.open(path);
    if (opened.isEmpty()) {
      return false;
    }
    try (SeekableInput source = opened.get()) {
      return source.length() == bytes && source.checksum() == checksum;
    }
  }

  void read(Storage storage, RowSelection selection, Consumer<TableRow> visitor)
      throws IOException {
    try (SeekableInput source =
        storage.open(path).orElseThrow(() -> new NoSuchFileException(storage.locate(path)))) {
      TableReader.read(source, selection, visitor);
    }
  }
}
