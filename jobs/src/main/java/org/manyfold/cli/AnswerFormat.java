package org.manyfold.cli;

import java.io.PrintStream;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.SparkThrowable;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import org.manyfold.input.Numbers;
import org.manyfold.input.SourceLocation;
import org.manyfold.sql.SqlSession;
import org.manyfold.text.Csv;
import org.manyfold.text.TextTable;

/** How the answer to a query is printed. */
enum AnswerFormat {
  TABLE,
  CSV,
  JSON;

  private static final int TABLE_ROWS = 10_000;

  void print(SqlSession session, String sql, Console console) {
    try {
      Dataset<Row> answer = session.query(sql);
      switch (this) {
        case TABLE -> printTable(answer, console);
        case CSV -> printCsv(answer, console.out());
        case JSON -> printJson(answer, console.out());
      }
    } catch (Exception e) {
      // The classes of SQLSTATE for bad data and bad statements.
      if (e instanceof SparkThrowable failure
          && String.valueOf(failure.getSqlState()).matches("(0A|2[12]|42).*")) {
        throw SourceLocation.of("query").error(SqlSession.explain(e));
      }
      throw e instanceof RuntimeException unchecked
          ? unchecked
          : new IllegalStateException(SqlSession.explain(e), e);
    }
    console.out().flush();
  }

  private static List<@Nullable Object> cells(Row row) {
    return IntStream.range(0, row.size())
        .<@Nullable Object>mapToObj(
            i ->
                row.get(i) instanceof scala.collection.Iterable<?> items
                    ? items.mkString("[", ", ", "]")
                    : row.get(i))
        .toList();
  }

  private static void printTable(Dataset<Row> answer, Console console) {
    List<Row> rows = answer.takeAsList(TABLE_ROWS + 1);
    console
        .out()
        .print(
            TextTable.of(
                List.of(answer.columns()),
                rows.stream().limit(TABLE_ROWS).map(AnswerFormat::cells).toList()));
    if (rows.size() > TABLE_ROWS) {
      console.warn(
          "only the first "
              + Numbers.count(TABLE_ROWS)
              + " rows are shown. --format csv prints them all.");
    }
  }

  private static void printCsv(Dataset<Row> answer, PrintStream out) {
    Iterator<Row> rows = answer.toLocalIterator();
    // Before the header, so that a query that fails prints nothing.
    boolean more = rows.hasNext();
    out.println(Csv.line(List.of(answer.columns())));
    for (; more; more = rows.hasNext()) {
      out.println(Csv.line(cells(rows.next())));
    }
  }

  private static void printJson(Dataset<Row> answer, PrintStream out) {
    String before = "[\n";
    for (Iterator<Row> rows = answer.toLocalIterator(); rows.hasNext(); before = ",\n") {
      out.print(before + rows.next().json());
    }
    out.println(before.startsWith("[") ? "[]" : "\n]");
  }
}
