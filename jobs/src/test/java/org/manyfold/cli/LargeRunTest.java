package org.manyfold.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.manyfold.testing.Cli;

class LargeRunTest {
  private static final String STUDY =
      """
      seed: 3
      model: {noise: {xi: white}, equations: {dx/dt: xi}, initial: {x: 0}}
      time: {end: 1, step: 1}
      realizations: 3500000
      measure: {last: final(x), heavy: final(exp(x^2/2))}
      record: {mean_x: {series: x}}
      derive: {ratio: mean(last)/sd(last)}
      """;

  /** One point this large is cut into ranges, whose passes and files are Spark tasks. */
  @Test
  void estimatesFromRangesAgreeWithAnotherEngineOnTheRuns(@TempDir Path folder) throws Exception {
    Path out = folder.resolve("out");
    Cli.run(STUDY, out, "--no-step-check").succeeded();
    assertThat(Cli.files(out.resolve("runs"))).hasSizeGreaterThan(3);
    String runs = " FROM '" + out + "/runs/*.parquet'";
    assertThat(
            SqlTest.duck(
                "SELECT unnest([count(*), count(DISTINCT realization), max(realization)])" + runs))
        .containsExactly(3_500_000L, 3_500_000L, 3_499_999L);
    List<Object> expected =
        SqlTest.duck(
            "SELECT unnest([avg(last), stddev_samp(last), min(last), quantile_cont(last,"
                + " 0.05::DOUBLE), median(last), quantile_cont(last, 0.95::DOUBLE), max(last)])"
                + runs);
    List<Object> found =
        SqlTest.duck(
            "SELECT unnest([mean, sd, min, q05, median, q95, max]) FROM '"
                + out
                + "/summary/*.parquet' WHERE measure = 'last'");
    assertThat(found).hasSize(7);
    for (int i = 0; i < expected.size(); i++) {
      // Neighbouring values lie about 1e-6 apart, so a wrong rank would show.
      assertThat((Double) found.get(i))
          .isCloseTo((Double) expected.get(i), org.assertj.core.data.Offset.offset(1e-12));
    }
    // The delta method for a standard normal: the error of mean/sd is 1/sqrt(n).
    assertThat(
            (Double)
                SqlTest.duck("SELECT se * sqrt(3500000) FROM '" + out + "/derived/*.parquet'")
                    .get(0))
        .isBetween(0.999, 1.001);
    assertThat(SqlTest.duck("SELECT max(samples) FROM '" + out + "/series/*.parquet'"))
        .containsExactly(3_500_000L);
    assertThat(SqlTest.duck("SELECT subject FROM '" + out + "/warnings/*.parquet'"))
        .containsExactly("heavy");
    assertThat(Files.readString(out.resolve("report.html")))
        .contains("first 1,000,000 realizations");
  }
}
