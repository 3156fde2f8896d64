package org.manyfold.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.manyfold.fs.Storage;
import org.manyfold.fs.StorageContract;
import org.manyfold.testing.ChildProcess;
import org.manyfold.testing.Cli;

/** YARN and HDFS, in a process of their own on loopback. */
class YarnIT {
  @TempDir static Path folder;
  private static ChildProcess hadoop;
  private static Path yarnJars;
  private static String hdfs;

  @BeforeAll
  static void startHadoop() throws Exception {
    yarnJars = ChildProcess.fetch("yarn", Path.of("target/yarn"));
    hadoop =
        new ChildProcess(
            folder,
            Map.of(),
            ChildProcess.JAVA,
            "--add-opens=java.base/java.lang=ALL-UNNAMED",
            "-cp",
            ChildProcess.fetch("hadoop", Path.of("target/hadoop")) + "/*:" + sparkJars() + "/*",
            Path.of("src/test/peers/MiniHadoop.java").toAbsolutePath(),
            Files.createDirectory(folder.resolve("conf")));
    hadoop.await(() -> hadoop.output().contains("Ready at "));
    hdfs = hadoop.output().replaceAll("(?s).*Ready at (\\S+).*", "$1");
  }

  private static Path sparkJars() {
    return ChildProcess.ROOT.resolve("jobs/target/home/jars");
  }

  @AfterAll
  static void stopIt() {
    hadoop.close();
  }

  @Test
  void hdfsKeepsTheContract() throws Exception {
    try (Storage storage = Storage.at(hdfs + "/contract", Map.of())) {
      StorageContract.check(storage);
      assertThat(StorageContract.lostRaces(storage, 20)).isZero();
    }
  }

  @Test
  void inClusterModeABarePathIsOnHdfsAndARunWithNothingToDoSucceeds() throws Exception {
    // The paths are large enough for executors to write them.
    String study =
        Cli.STUDY
            .replace("realizations: 20", "realizations: 50000")
            .replace("realizations: 2}", "realizations: 50000}");
    Cli.run(study, folder.resolve("local"), "--no-step-check").succeeded();
    Path out = folder.resolve("bare");
    List<String> settings =
        Stream.of(
                "spark.yarn.jars=local:" + sparkJars() + "/*,local:" + yarnJars + "/*",
                "spark.yarn.maxAppAttempts=1",
                "spark.yarn.report.interval=200ms",
                "spark.executor.instances=1",
                "spark.ui.enabled=false",
                "spark.yarn.appMasterEnv.SPARK_LOCAL_IP=127.0.0.1",
                "spark.executorEnv.SPARK_LOCAL_IP=127.0.0.1")
            .flatMap(setting -> Stream.of("--conf", setting))
            .toList();
    Map<String, String> environment =
        Map.of(
            "HADOOP_CONF_DIR",
            folder.resolve("conf").toString(),
            "MANYFOLD_CLASSPATH",
            yarnJars + "/*",
            "MANYFOLD_CDS",
            "off");
    List<Object> run = List.of("run", "local.yaml", "--out", out, "--no-step-check");
    assertThat(
            new ChildProcess(
                    folder,
                    environment,
                    ChildProcess.LAUNCHER,
                    run,
                    "--master",
                    "yarn",
                    "--deploy-mode",
                    "cluster",
                    settings)
                .succeeded())
        .contains("means " + hdfs + out, "twice");
    assertThat(
            new ChildProcess(
                    folder,
                    environment,
                    ChildProcess.ROOT.resolve("bin/manyfold-spark"),
                    "submit",
                    "--master",
                    "yarn",
                    "--deploy-mode",
                    "cluster",
                    "--class",
                    Main.class.getName(),
                    "--files",
                    "local.yaml",
                    settings,
                    ChildProcess.JOB_JAR,
                    run)
                .succeeded())
        .contains("final status: SUCCEEDED");
    assertThat(out).doesNotExist();
    assertThat(Cli.tables(hdfs + out)).isEqualTo(Cli.tables(folder.resolve("local")));
  }
}
