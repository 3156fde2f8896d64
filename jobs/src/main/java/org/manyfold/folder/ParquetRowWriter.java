package org.manyfold.folder;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.DelegatingPositionOutputStream;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.jspecify.annotations.Nullable;
import org.manyfold.fs.PendingFile;
import org.manyfold.study.Table;

/** Hands arrays of cells to Parquet. */
public final class ParquetRowWriter extends WriteSupport<@Nullable Object[]> {
  /** Each open writer holds this much in memory. */
  private static final long ROW_GROUP_BYTES = 32L << 20;

  private final MessageType schema;
  private @Nullable RecordConsumer consumer;

  private ParquetRowWriter(String name, List<Table.Column> columns) {
    schema = new MessageType(name, columns.stream().map(ParquetRowWriter::type).toList());
  }

  /** A writer that leaves the draft open when it is closed. */
  public static ParquetWriter<@Nullable Object[]> writer(
      PendingFile pending, Table table, List<Table.Column> columns) throws IOException {
    return new Builder(new PendingOutput(pending), new ParquetRowWriter(table.label(), columns))
        .withConf(new Configuration(false))
        .withCompressionCodec(CompressionCodecName.SNAPPY)
        .withRowGroupSize(ROW_GROUP_BYTES)
        .build();
  }

  private static Type type(Table.Column column) {
    return switch (column.type()) {
      case INTEGER -> Types.optional(PrimitiveTypeName.INT64).named(column.name());
      case REAL -> Types.optional(PrimitiveTypeName.DOUBLE).named(column.name());
      case TEXT ->
          Types.optional(PrimitiveTypeName.BINARY)
              .as(LogicalTypeAnnotation.stringType())
              .named(column.name());
    };
  }

  @Override
  @SuppressWarnings("deprecation") // Parquet deprecates it, and still declares it abstract.
  public WriteContext init(Configuration configuration) {
    return new WriteContext(schema, Map.of());
  }

  @Override
  public void prepareForWrite(RecordConsumer recordConsumer) {
    consumer = recordConsumer;
  }

  @Override
  public void write(@Nullable Object[] row) {
    RecordConsumer out = requireNonNull(consumer);
    out.startMessage();
    for (int column = 0; column < row.length; column++) {
      Object cell = row[column];
      if (cell != null) {
        out.startField(schema.getFieldName(column), column);
        if (cell instanceof Double real) {
          out.addDouble(real);
        } else if (cell instanceof Long whole) {
          out.addLong(whole);
        } else {
          out.addBinary(Binary.fromString((String) cell));
        }
        out.endField(schema.getFieldName(column), column);
      }
    }
    out.endMessage();
  }

  private static final class Builder extends ParquetWriter.Builder<@Nullable Object[], Builder> {
    private final ParquetRowWriter support;

    Builder(OutputFile file, ParquetRowWriter support) {
      super(file);
      this.support = support;
    }

    @Override
    protected Builder self() {
      return this;
    }

    @Override
    @SuppressWarnings("deprecation") // As above.
    protected WriteSupport<@Nullable Object[]> getWriteSupport(Configuration configuration) {
      return support;
    }
  }

  private record PendingOutput(PendingFile pending) implements OutputFile {
    @Override
    public PositionOutputStream create(long blockSizeHint) {
      return new DelegatingPositionOutputStream(pending) {
        @Override
        public long getPos() {
          return pending.size();
        }

        @Override
        public void close() {}
      };
    }

    @Override
    public PositionOutputStream createOrOverwrite(long blockSizeHint) {
      return create(blockSizeHint);
    }

    @Override
    public boolean supportsBlockSize() {
      return false;
    }

    @Override
    public long defaultBlockSize() {
      return 0;
    }
  }
}
