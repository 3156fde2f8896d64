package org.manyfold.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.manyfold.spark.SparkSettings;
import org.manyfold.testing.Cli;
import org.manyfold.testing.Folders;

class OutputPlaceTest {
  private static String resolve(String out, String master, String defaultFileSystem)
      throws IOException {
    PrintStream quiet = new PrintStream(OutputStream.nullOutputStream());
    return OutputPlace.resolve(
        out,
        new SparkSettings(
            Map.of(
                SparkSettings.MASTER,
                master,
                SparkSettings.DEPLOY_MODE,
                "cluster",
                "spark.hadoop.fs.defaultFS",
                defaultFileSystem)),
        new Console(System.in, quiet, quiet, ""));
  }

  @ParameterizedTest
  @ValueSource(strings = {"yarn", "k8s://127.0.0.1:1"})
  void aDriverInAContainerNeverTakesABarePathForItsOwnDisk(String master, @TempDir Path folder)
      throws IOException {
    String hdfs = "hdfs://127.0.0.1:1";
    assertThat(resolve("/some/a path", master, hdfs)).isEqualTo(hdfs + "/some/a path");
    assertThat(resolve("out", master, hdfs)).matches(hdfs + "/user/[^/]+/out");
    assertThat(resolve("file:/shared/out", master, hdfs)).isEqualTo("file:/shared/out");
    assertThatThrownBy(() -> resolve("/some/path", master, "file:///"))
        .hasMessageContaining("file:/some/path");
    Folders.finish(Folders.at(folder), Folders.study(Cli.STUDY), null);
    assertThatThrownBy(() -> resolve(folder.toString(), master, hdfs))
        .hasMessageContaining("file:" + folder);
  }
}
