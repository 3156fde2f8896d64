package org.manyfold.sql;

import static java.util.stream.Collectors.joining;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.parser.ParseException;
import org.apache.spark.sql.catalyst.parser.ParserInterface;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.manyfold.folder.FolderSnapshot;
import org.manyfold.input.SourceLocation;
import org.manyfold.spark.SparkSettings;
import org.manyfold.study.Table;

/** Spark SQL over the tables of some folders, for reading only. */
public final class SqlSession implements Closeable {
  private final SparkSession spark;
  private final Path scratch;
  private final Map<String, FolderSnapshot> folders;
  private final Set<Table> registered = EnumSet.noneOf(Table.class);

  /**
   * Starts Spark.
   *
   * @param folders by the label that the column {@code study} gives them, if there are several
   */
  public SqlSession(SparkSettings settings, Map<String, FolderSnapshot> folders)
      throws IOException {
    this.folders = folders;
    scratch = Files.createTempDirectory("manyfold-sql");
    SparkConf conf =
        settings
            .conf("sql")
            .setIfMissing(
                "spark.sql.warehouse.dir", scratch.resolve("warehouse").toUri().toString())
            .setIfMissing("spark.sql.catalogImplementation", "in-memory")
            .setIfMissing("spark.sql.session.timeZone", "UTC")
            .setIfMissing("spark.sql.artifact.isolation.enabled", "false");
    if (settings.isLocal()) {
      conf.setIfMissing("spark.sql.shuffle.partitions", Integer.toString(settings.localThreads()));
    }
    spark = settings.start(() -> SparkSession.builder().config(conf).getOrCreate());
  }

  public List<Table> tables() {
    return folders.values().stream()
        .flatMap(folder -> folder.tables().stream())
        .distinct()
        .sorted()
        .toList();
  }

  /** Plans a query, and refuses a statement that would change anything. */
  public Dataset<Row> query(String sql) {
    SourceLocation location = SourceLocation.of("query");
    try {
      boolean inspects = requireReadOnly(sql, location);
      // Each view costs a listing, so only those that the query may mean are made.
      tables().stream()
          .filter(table -> inspects || sql.toLowerCase(Locale.ROOT).contains(table.label()))
          .forEach(this::register);
      return spark.sql(sql);
    } catch (Exception e) {
      if (e instanceof AnalysisException) {
        throw location.error(
            explain(e)
                + "\nThe tables are "
                + tables().stream().map(Table::label).collect(joining(", "))
                + "; DESCRIBE runs lists the columns of one.");
      }
      throw e instanceof RuntimeException unchecked ? unchecked : new IllegalStateException(e);
    }
  }

  /** Spark's message, without the plan that follows it. */
  public static String explain(Throwable failure) {
    return String.valueOf(failure.getMessage()).split(";\n|\\s*SQLSTATE: ", 2)[0].strip();
  }

  /** Returns whether it asks about the tables rather than for their rows. */
  private boolean requireReadOnly(String sql, SourceLocation location) throws ParseException {
    ParserInterface parser = spark.sessionState().sqlParser();
    if (parser.parsePlan(sql).nodeName().matches("(Show|Describe|Explain).*")) {
      return true;
    }
    try {
      parser.parseQuery(sql.replaceAll("[;\\s]+$", ""));
      return false;
    } catch (ParseException e) {
      throw location.error(
          "sql only reads. Use SELECT, SHOW, DESCRIBE or EXPLAIN; to save an answer, add --format"
              + " csv and redirect it.");
    }
  }

  private void register(Table table) {
    if (registered.add(table)) {
      folders.entrySet().stream()
          .filter(folder -> folder.getValue().tables().contains(table))
          .map(folder -> read(folder.getKey(), folder.getValue(), table))
          .reduce((a, b) -> a.unionByName(b, true))
          .orElseThrow()
          .createOrReplaceTempView(table.label());
    }
  }

  private Dataset<Row> read(String label, FolderSnapshot folder, Table table) {
    StructType schema = new StructType();
    for (Table.Column column : table.columns(folder.study())) {
      schema =
          schema.add(
              column.name(),
              switch (column.type()) {
                case INTEGER -> DataTypes.LongType;
                case REAL -> DataTypes.DoubleType;
                case TEXT -> DataTypes.StringType;
              });
    }
    // Spark reads a path as a pattern.
    Dataset<Row> rows =
        spark
            .read()
            .schema(schema)
            .parquet(
                folder.locate(table).stream()
                    .map(file -> file.replaceAll("[\\\\{}\\[\\]*?]", "\\\\$0"))
                    .toArray(String[]::new));
    return folders.size() == 1
        ? rows
        : rows.select(new Column[] {functions.lit(label).as("study"), functions.col("*")});
  }

  @Override
  public void close() throws IOException {
    spark.stop();
    try (Stream<Path> files = Files.walk(scratch)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }
}
