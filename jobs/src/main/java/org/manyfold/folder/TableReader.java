package org.manyfold.folder;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.DelegatingSeekableInputStream;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.MessageColumnIO;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.Converter;
import org.apache.parquet.io.api.GroupConverter;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.apache.parquet.io.api.RecordMaterializer;
import org.apache.parquet.schema.MessageType;
import org.jspecify.annotations.Nullable;
import org.manyfold.fs.SeekableInput;
import org.manyfold.fs.SeekableStream;

/** Reads the rows of a table in order, without Spark. */
final class TableReader extends RecordMaterializer<TableRow> {
  private final Map<String, Integer> columns = new HashMap<>();
  private @Nullable Object[] cells = new Object[0];

  private TableReader(MessageType schema) {
    schema.getFields().forEach(field -> columns.put(field.getName(), columns.size()));
  }

  static void read(SeekableInput source, RowSelection selection, Consumer<TableRow> visitor)
      throws IOException {
    try (ParquetFileReader file =
        ParquetFileReader.open(
            new SourceFile(source),
            HadoopReadOptions.builder(new Configuration(false))
                .withRecordFilter(selection.filter())
                .build())) {
      MessageType schema = file.getFileMetaData().getSchema();
      MessageColumnIO layout = new ColumnIOFactory().getColumnIO(schema);
      for (PageReadStore group = file.readNextFilteredRowGroup();
          group != null;
          group = file.readNextFilteredRowGroup()) {
        RecordReader<TableRow> rows = layout.getRecordReader(group, new TableReader(schema));
        for (long left = group.getRowCount(); left > 0; left--) {
          visitor.accept(rows.read());
        }
      }
    }
  }

  @Override
  public TableRow getCurrentRecord() {
    return new TableRow(columns, cells);
  }

  @Override
  public GroupConverter getRootConverter() {
    return new GroupConverter() {
      @Override
      public Converter getConverter(int column) {
        return new Cell(column);
      }

      @Override
      public void start() {
        cells = new Object[columns.size()];
      }

      @Override
      public void end() {}
    };
  }

  private final class Cell extends PrimitiveConverter {
    private final int column;

    Cell(int column) {
      this.column = column;
    }

    @Override
    public void addDouble(double value) {
      cells[column] = value;
    }

    @Override
    public void addLong(long value) {
      cells[column] = value;
    }

    @Override
    public void addBinary(Binary value) {
      cells[column] = value.toStringUsingUTF8();
    }
  }

  private record SourceFile(SeekableInput source) implements InputFile {
    @Override
    public long getLength() {
      return source.length();
    }

    @Override
    public SeekableInputStream newStream() {
      SeekableStream stream = new SeekableStream(source);
      return new DelegatingSeekableInputStream(stream) {
        @Override
        public long getPos() {
          return stream.position();
        }

        @Override
        public void seek(long position) {
          stream.seek(position);
        }
      };
    }
  }
}
