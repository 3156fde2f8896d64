package org.manyfold.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.manyfold.study.Table;
import org.manyfold.testing.Cli;

class SqlTest {
  @TempDir static Path folder;
  private static Path first;
  private static Path second;

  @BeforeAll
  static void runTwoStudies() throws IOException {
    first = folder.resolve("first [1] 100%");
    second = folder.resolve("second");
    Cli.run(Cli.STUDY, first).succeeded();
    String other =
        Cli.STUDY
            .replace("name: drift", "name: \"=it's\"")
            .replace("sweep: {a:", "sweep: {T: [2], a:");
    Cli.run(other, second, "--realizations", 5).succeeded();
    Cli.run(other, second, "--realizations", 9).succeeded();
  }

  /** The first column of an answer from DuckDB. */
  static List<Object> duck(String query) throws SQLException {
    List<Object> cells = new ArrayList<>();
    try (Connection database = DriverManager.getConnection("jdbc:duckdb:");
        ResultSet rows = database.createStatement().executeQuery(query)) {
      while (rows.next()) {
        cells.add(rows.getObject(1));
      }
    }
    return cells;
  }

  @Test
  void duckDbReadsEveryTableAndEachRealizationOnce() throws Exception {
    for (Map.Entry<Table, List<List<Object>>> table : Cli.tables(second).entrySet()) {
      assertThat(
              duck(
                  "SELECT count(*) FROM '"
                      + second.resolve(table.getKey().label())
                      + "/*.parquet'"))
          .containsExactly((long) table.getValue().size());
    }
    assertThat(
            duck(
                "SELECT count(*) FROM '" + second + "/runs/*.parquet' GROUP BY point, realization"))
        .hasSize(18)
        .containsOnly(1L);
  }

  @Test
  void severalFoldersGetAStudyColumnThatStaysText() {
    assertThat(
            Cli.of(
                    "sql",
                    first,
                    second,
                    "SELECT study, max(T) AS T, count(*) AS n FROM runs GROUP BY study ORDER BY n",
                    "--format",
                    "csv")
                .succeeded()
                .out())
        .isEqualTo("study,T,n\n'=it's,2,18\ndrift,,40\n");
  }

  @Test
  void answersStatementsFromStandardInputAsJson() {
    assertThat(
            Cli.withInput(
                    "SELECT ';' AS a; -- one; two\nSELECT max(a) AS a FROM summary\n",
                    "sql",
                    first,
                    "--format",
                    "json")
                .succeeded()
                .out())
        .isEqualTo("[\n{\"a\":\";\"}\n]\n[\n{\"a\":1.0}\n]\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "DROP VIEW runs | only reads",
        "INSERT OVERWRITE DIRECTORY 'target/never' USING csv SELECT 1 | only reads",
        "WITH a AS (SELECT * FROM runs) INSERT INTO runs SELECT * FROM a | only reads",
        "SELECT lst FROM runs | last",
        "SELECT 1/(a - a) FROM runs | zero"
      })
  void refusesWritesAndExplainsMistakes(String query, String words) {
    Cli.of("sql", first, query).refused(words);
  }
}
