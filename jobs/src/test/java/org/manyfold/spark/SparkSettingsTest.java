package org.manyfold.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.manyfold.testing.Cli;

class SparkSettingsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"4096, 8, 1, 512", "4g, 8, 2, 1024", "4096m, 8, 0.5, 256", "2G, 3, 2, 2048"})
  void memoryAndCoresAreReadAsSparkReadsThem(
      String memory, String cores, String cpus, long mebibytes) {
    SparkSettings settings =
        new SparkSettings(
            Map.of(
                SparkSettings.MASTER,
                "spark://127.0.0.1:1",
                "spark.executor.memory",
                memory,
                "spark.executor.cores",
                cores,
                "spark.task.cpus",
                cpus));
    assertThat(settings.bytesPerTask()).isEqualTo((double) (mebibytes << 20));
  }

  @ParameterizedTest
  @CsvSource({
    "spark.executor.memory, 1.5g",
    "spark.executor.cores, many",
    "spark.task.cpus, 0",
    "spark.manyfold.checkpointSeconds, 5min",
    "spark.manyfold.rowsPerFile, -1",
    "spark.manyfold.checkpoint, 60"
  })
  void aSettingThatDoesNotFitIsRefusedByName(String key, String value) throws IOException {
    Cli.run(
            Cli.STUDY,
            folder.resolve("out"),
            "--master",
            "local-cluster[1,1,1024]",
            "--conf",
            key + "=" + value)
        .refused(key);
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource({"yarn, client", "yarn, cluster", "k8s://127.0.0.1:1, client"})
  void aClusterManagerThatThisSparkLacksIsRefused(String master, String mode) throws IOException {
    Cli.run(Cli.STUDY, folder.resolve("out"), "--master", master, "--deploy-mode", mode)
        .refused("--master", "spark-submit");
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @Test
  void aClusterThatDoesNotStartLeavesNoFolder() throws IOException {
    Cli run =
        Cli.run(
            Cli.STUDY,
            folder.resolve("out"),
            "--master",
            "nowhere://127.0.0.1",
            "--conf",
            "spark.ui.enabled=false",
            "--conf",
            "spark.driver.host=127.0.0.1");
    assertThat(run.status()).isOne();
    assertThat(run.err()).contains("Spark could not start").doesNotContain("\tat ");
    assertThat(folder.resolve("out")).doesNotExist();
  }
}
