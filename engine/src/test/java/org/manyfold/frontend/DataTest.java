package org.manyfold.frontend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.manyfold.input.InputException;
import org.manyfold.simulate.SimulationOptions;
import org.manyfold.study.Study;
import org.manyfold.study.StudyIdentity;
import org.manyfold.study.StudySource;
import org.manyfold.study.Table;
import org.manyfold.testing.InMemoryRun;

/** Series, vectors and matrices from files. */
class DataTest {
  private static final String RAIN = "day,rain\n0,1.5\n1,3.5\n3,0.5\n";

  private static Study read(String yaml, String file) {
    return InMemoryRun.read(StudySource.of("study.yaml", yaml).withTable("f.csv", file));
  }

  private static InMemoryRun run(String yaml, String file) {
    return InMemoryRun.run(read(yaml, file), SimulationOptions.ofWidth(1));
  }

  private static String integral(String settings, double end) {
    return """
    model: {data: {rain: {file: f.csv%s}}, equations: {dx/dt: rain(t)}, initial: {x: 0}}
    time: {end: %s, step: %2$s}
    method: {scheme: dopri5}
    measure: {m: final(x)}
    """
        .formatted(settings, end);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "'' | 3 | 6.5",
        ", between: constant | 3 | 8.5",
        ", outside: hold | 5 | 7.5",
        ", outside: repeat | 7 | 15.5",
        ", outside: repeat, period: 4 | 9 | 17.5",
        ", between: constant, outside: repeat, period: 4 | 400 | 900"
      })
  void aSeriesIsIntegratedExactly(String settings, double end, double area) {
    assertThat(run(integral(settings, end), RAIN).first("m"))
        .isCloseTo(area, withinPercentage(1e-6));
  }

  @Test
  void adaptiveStepsFindABriefPulseInTheDataAndFixedOnesWarnOfIt() {
    String pulse = "t,y\n0,0\n50.2,0\n50.21,100\n50.22,0\n100,0\n";
    assertThat(run(integral("", 100), pulse).first("m")).isCloseTo(1, within(1e-7));
    assertThat(
            run(integral("", 100).replace("step: 100.0", "step: 1").replace("dopri5", "rk4"), pulse)
                .warnings())
        .anyMatch(warning -> warning.contains("near t = 50.2"));
  }

  @Test
  void aCycleThatDoesNotCloseIsWarnedOf() {
    assertThat(run(integral(", outside: repeat", 7), RAIN).warnings())
        .anyMatch(warning -> warning.startsWith("data rain:"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Rain at the mill, 2020\n\nday;rain\n0;1,5\n1;3,5\n3;0,5\n",
        "day\train\t\nd\tmm\t\n0\t1,5\t\n1\t3,5\t\n3\t0,5\t\n\t\t\n",
        "0,1.5\n1,3.5\n3,0.5",
        "day,2020\n0,1.5\n1,3.5\n3,0.5",
        "Rain\n0, 1.5\n1, 3.5\n3, 0.5",
        "# day rain\n0.0e+00  1.5e+00\n 1.0e+00 3.5e+00\n3 .5",
        "\"\",\"day\",\"rain\"\n\"1\",0,1.5\n\"2\",1,3.5\n\"3\",3,0.5\n",
        "day,rain\n0,\"1,5\"\n1,\"3,5\"\n3,\"0,5\"\n"
      })
  void everyWayOfSavingItGivesTheSameSeries(String file) {
    assertThat(
            new StudyIdentity(read(integral("", 3), file))
                .changesSince(new StudyIdentity(read(integral("", 3), RAIN))))
        .isEmpty();
  }

  @Test
  void otherNumbersMakeAnotherStudy() {
    assertThat(
            new StudyIdentity(read(integral("", 3), RAIN.replace("3.5", "3.6")))
                .changesSince(new StudyIdentity(read(integral("", 3), RAIN))))
        .singleElement()
        .asString()
        .startsWith("the data rain was");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          t,y/0,1/2,1/1,1/3,1     | f.csv:4:1 | Sort the rows
          t,y/0,1/1,1/1,2/3,1     | f.csv:4:1 | stands in the row before too
          t,y/0,1/1,1/2/3,1       | f.csv:4:2 | Give every row as many
          t,y/0,1/1,1/2,1/3       | f.csv:5:2 | Give every row as many
          t,y/0,1/1,1,5/3,1       | f.csv:3:3 | more cells than the header
          t,y/0,1/1,NA/3,1        | f.csv:3:2 | 'NA' is not a number
          t,y/O,1/1,2/3,1         | f.csv:2:1 | 'O' is not a number
          t;y/0;1.500/3;2.250     | f.csv:2:2 | separator for thousands
          t,y/2020-01-01,1/2020-01-02,1 | f.csv:2:1 | is not a number
          t,y/0,1/2.5,1           | study.yaml:1 | rain is needed at 3, but its rows go from 0 to 2.5
          t,a,b/0,1,2/3,1,2       | study.yaml:1 | as in column: a
          t,y                     | f.csv:1:1 | no rows of numbers
          """)
  void aBadFileIsRefusedByLine(String rows, String place, String message) {
    assertThatThrownBy(() -> read(integral("", 3), rows.replace('/', '\n')))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(place, message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"rain(x)", "if(rain(x) > 9, 0, 1)"})
  void aStateThatLeavesTheDataEndsTheRun(String rate) {
    assertThat(
            run(
                    integral("", 9)
                        .replace("rain(t)", '"' + rate + '"')
                        .replace("dopri5", "rk4")
                        .replace("step: 9.0", "step: 0.1"),
                    RAIN)
                .rows(Table.RUNS)
                .get(0)
                .text("reason"))
        .contains("leaves the range of the data in 'rain(x)'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
              A      | ``                | 0,2.5/0,0.0                | A[1,2] - A[2,1]
              A[i,j] | ``                | ,0,1/0,0,2.5/1,0,0       | A[1,2] - A[2,1]
              A      | ``                | Flows/x;a;b/a;0;2,5/b;0;0 | A[1,2] - A[2,1]
              A      | ``                | from,to,weight/1,2,2.5   | A[1,2] - A[2,1]
              A[i,j] | , symmetric: true | source,target/2,1        | 1.5*A[1,2] + A[2,1] + A[2,2]
              A      | ``                | note,weight,to,from/-,kg,-,-/a,2.5,2,1 | A[1,2] - A[2,1]
          A      | ``                | 0,,2.5/0,,0              | A[1,2] - A[2,1]
          A[i]   | ``                | 7/2,5                    | A[2]
              A      | ``                | 7.0,2.5                  | A[2]
              A      | , column: Mass    | name,age,mass/a,1,7/b,2,2.5 | A[2]
          """)
  void vectorsMatricesAndLinksAreReadAsSaved(
      String left, String settings, String rows, String formula) {
    assertThat(
            run(
                    """
                    model:
                      indices: {i: 2, j: 2}
                      parameters:
                        %s: {file: f.csv%s}
                      equations: {next(x): "%s"}
                      initial: {x: 0}
                    time: {end: 1}
                    measure: {m: final(x)}
                    """
                        .formatted(left, settings, formula),
                    rows.replace('/', '\n'))
                .first("m"))
        .isEqualTo(2.5);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1,2,3/4,5,6 | gives 2 by 3 numbers",
        "from,to/0,1 | Count them from 1",
        "NA,NA/1,2/3,4 | 'NA' is not a number",
        ",2.5/1,0 | '' is not a number",
        "from,to/1,2/1,2 | on line 2 already",
        "1,2/3/4,5 | Give every row as many"
      })
  void aBadMatrixIsRefused(String rows, String message) {
    assertThatThrownBy(
            () ->
                read(
                    """
                    model: {indices: {i: 2, j: 2}, parameters: {"A[i,j]": {file: f.csv}}, equations: {next(x): x}, initial: {x: 0}}
                    time: {end: 1}
                    """,
                    rows.replace('/', '\n')))
        .hasMessageContaining(message);
  }
}
