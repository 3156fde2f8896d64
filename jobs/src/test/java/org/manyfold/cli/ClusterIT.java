package org.manyfold.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.manyfold.testing.ChildProcess;
import org.manyfold.testing.Cli;

/** Real masters, workers and an S3 server, all on loopback. */
class ClusterIT {
  private static final String STUDY =
      Cli.STUDY
          .replace("step: 0.05", "step: 0.001")
          .replace("sweep: {a: [0, 1]}", "sweep: {file: points.csv}");
  private static final String OPTIMISED = "spark.executor.extraJavaOptions=-XX:TieredStopAtLevel=4";
  private static final Path SPARK = ChildProcess.ROOT.resolve("bin/manyfold-spark");
  private static final List<ChildProcess> DAEMONS = new ArrayList<>();

  @TempDir static Path folder;
  private static String master;
  private static Object expected;

  @BeforeAll
  static void startTheServicesOfTheComposeFile() throws Exception {
    Files.writeString(folder.resolve("points.csv"), "a\n0\n1\n");
    Cli.run(STUDY, folder.resolve("local")).succeeded();
    expected = Cli.tables(folder.resolve("local"));
    int port = ChildProcess.freePort();
    master = "spark://127.0.0.1:" + port;
    String compose = Files.readString(ChildProcess.ROOT.resolve("docker/compose.yaml"));
    for (String service : List.of("master", "worker", "worker")) {
      String command =
          compose
              .replaceAll("(?s).*command: (" + service + " [^\n]*).*", "$1")
              .replace("--host master", "--host 127.0.0.1")
              .replace("//master", "//127.0.0.1")
              .replace("7077", Integer.toString(port))
              .replace("8080", "0")
              .replace("/tmp/worker", folder.resolve("worker" + DAEMONS.size()).toString());
      ChildProcess daemon =
          new ChildProcess(
              folder,
              Map.of(
                  "MANYFOLD_HOME",
                  ChildProcess.ROOT.toString(),
                  "SPARK_WORKER_CORES",
                  "1",
                  "SPARK_WORKER_MEMORY",
                  "2g",
                  "SPARK_WORKER_WEBUI_PORT",
                  "0"),
              ChildProcess.ROOT.resolve("docker/entrypoint.sh"),
              List.of(command.split(" ")));
      DAEMONS.add(daemon);
    }
    DAEMONS.get(0).await(() -> DAEMONS.get(0).output().split("Registering worker").length == 3);
  }

  @AfterAll
  static void stopThem() {
    DAEMONS.forEach(ChildProcess::close);
  }

  private static ChildProcess submit(Object... arguments) throws IOException {
    return new ChildProcess(
        folder,
        Map.of(),
        List.of(SPARK, "submit", "--master", master, "--conf", "spark.ui.enabled=false"),
        List.of(arguments));
  }

  @Test
  void aKilledExecutorAndSpeculationChangeNoBit() throws Exception {
    Cli.run(STUDY, folder.resolve("long"), "--realizations", 2500).succeeded();
    try (ChildProcess submit =
        submit(
            "--conf",
            "spark.speculation=true",
            "--conf",
            "spark.speculation.multiplier=0.1",
            "--conf",
            "spark.speculation.quantile=0.1",
            ChildProcess.JOB_JAR,
            "run",
            "local.yaml",
            "--out",
            "killed",
            "--realizations",
            2500)) {
      submit.await(() -> submit.output().contains("Finished task"));
      Stream.of(1, 2)
          .flatMap(worker -> DAEMONS.get(worker).process().children())
          .findFirst()
          .orElseThrow()
          .destroyForcibly();
      assertThat(submit.succeeded())
          .contains("Lost executor")
          .doesNotContain("executors cannot use");
    }
    assertThat(Cli.tables(folder.resolve("killed"))).isEqualTo(Cli.tables(folder.resolve("long")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"client", "cluster"})
  void runReachesTheClusterInBothModesAndShowsNoSecret(String mode) throws Exception {
    Files.writeString(folder.resolve("secret.conf"), "spark.hadoop.fs.s3a.secret.key hunter2\n");
    Set<String> commands = new HashSet<>();
    try (ChildProcess run =
        new ChildProcess(
            folder,
            Map.of(),
            ChildProcess.LAUNCHER,
            "run",
            "local.yaml",
            "--out",
            folder.resolve(mode),
            "--master",
            master,
            "--deploy-mode",
            mode,
            "--properties-file",
            "secret.conf",
            "--conf",
            "spark.ui.enabled=false",
            "--conf",
            "spark.cores.max=1")) {
      run.await(
          () -> {
            run.process().descendants().forEach(child -> commands.add(commandLine(child)));
            return !run.process().isAlive();
          });
      String output = run.succeeded();
      assertThat(output).contains("twice").doesNotContain("scalar code", "hunter2");
      assertThat(output.contains("is a local path")).isEqualTo(mode.equals("cluster"));
    }
    assertThat(commands.stream().anyMatch(command -> command.contains("SparkSubmit")))
        .isEqualTo(mode.equals("cluster"));
    assertThat(commands).noneMatch(command -> command.contains("hunter2"));
    assertThat(Cli.tables(folder.resolve(mode))).isEqualTo(expected);
  }

  private static boolean journalHas(String out, String pattern) {
    return Stream.ofNullable(folder.resolve(out + "/journal").toFile().list())
        .flatMap(Stream::of)
        .anyMatch(name -> name.matches(pattern));
  }

  /** Java's own account of it is cut short. */
  private static String commandLine(ProcessHandle process) {
    try {
      return Files.readString(Path.of("/proc", Long.toString(process.pid()), "cmdline"));
    } catch (IOException gone) {
      return "";
    }
  }

  /**
   * Under /proc/self/cwd each process has a folder of its own, as on machines that share no disk.
   * The paths are twice the driver's heap, and with 32 slots it could ask for all of them at once.
   */
  @Test
  void pathsPassThroughASmallDriverWhereExecutorsCannotReachTheFolder() throws Exception {
    Files.writeString(
        folder.resolve("paths.yaml"),
        """
        seed: 1
        model: {equations: {dx/dt: 0}, initial: {x: "uniform(0, 1)"}}
        time: {end: 10000, step: 1, sample: 1}
        realizations: 12000
        record: {x: {path: x, realizations: 12000}}
        """);
    try (ChildProcess run =
        new ChildProcess(
            folder,
            Map.of("MANYFOLD_JAVA_OPTS", "-Xmx512m", "MANYFOLD_CDS", "off"),
            ChildProcess.LAUNCHER,
            "run",
            "paths.yaml",
            "--out",
            "/proc/self/cwd/paths",
            "--master",
            master,
            "--conf",
            "spark.ui.enabled=false",
            "--conf",
            OPTIMISED,
            "--conf",
            "spark.task.cpus=0.0625")) {
      // Building the table would take long, and hold little. A slow run begins it early as well.
      run.await(
          () ->
              journalHas("paths", ".*staged-.*")
                  && Cli.of("status", folder.resolve("paths")).out().contains("finished: 12,000"));
      assertThat(run.output()).containsOnlyOnce("executors cannot use");
    }
    assertThat(Cli.of("status", folder.resolve("paths")).out()).contains("finished: 12,000");
  }

  @Test
  void checkpointsThroughTheDriverChangeNoBit() throws Exception {
    Cli.run(STUDY.replace("end: 4,", "end: 40,"), folder.resolve("slow"), "--no-step-check")
        .succeeded();
    try (ChildProcess run =
        new ChildProcess(
            folder,
            Map.of(),
            ChildProcess.LAUNCHER,
            "run",
            "slow.yaml",
            "--no-step-check",
            "--out",
            "/proc/self/cwd/apart",
            "--master",
            master,
            "--conf",
            "spark.ui.enabled=false",
            "--conf",
            "spark.manyfold.checkpointSeconds=0.05")) {
      run.await(() -> journalHas("apart", "checkpoint-.*"));
      assertThat(run.succeeded()).containsOnlyOnce("executors cannot use");
    }
    assertThat(Cli.tables(folder.resolve("apart"))).isEqualTo(Cli.tables(folder.resolve("slow")));
  }

  @Test
  void sparkSubmitInClusterModeTakesTheStudyAlong() throws Exception {
    submit(
            "--deploy-mode",
            "cluster",
            "--class",
            Main.class.getName(),
            "--conf",
            "spark.standalone.submit.waitAppCompletion=true",
            "--files",
            "local.yaml,points.csv",
            ChildProcess.JOB_JAR,
            "run",
            "local.yaml",
            "--out",
            folder.resolve("submitted"))
        .succeeded();
    assertThat(Cli.tables(folder.resolve("submitted"))).isEqualTo(expected);
  }

  @Test
  void aJavaSimulationRunsOnTheExecutorsOfOnesOwnSession() throws Exception {
    Path jar =
        JavaApiTest.exampleJar(
            folder, ChildProcess.JOB_JAR + ":" + System.getProperty("java.class.path"));
    Files.copy(
        ChildProcess.ROOT.resolve("examples/gamblers-ruin.yaml"), folder.resolve("ruin.yaml"));
    assertThat(
            submit(
                    "--conf",
                    "spark.cores.max=1",
                    "--jars",
                    ChildProcess.JOB_JAR,
                    "--class",
                    "OwnSession",
                    jar,
                    "ruin.yaml",
                    "ruin")
                .succeeded())
        .contains("|   rich|");
  }

  @Test
  void theJobJarRunsOnSpark40() throws Exception {
    Path home = ChildProcess.fetch("spark-4.0", Path.of("target/spark-4.0/jars")).getParent();
    Files.writeString(home.resolve("RELEASE"), "");
    new ChildProcess(
            folder,
            Map.of("SPARK_HOME", home.toString(), "SPARK_SCALA_VERSION", "2.13"),
            ChildProcess.JAVA,
            "-cp",
            home + "/jars/*",
            "org.apache.spark.deploy.SparkSubmit",
            "--master",
            "local-cluster[1,1,1024]",
            "--conf",
            "spark.ui.enabled=false",
            "--conf",
            "spark.test.home=" + home,
            ChildProcess.JOB_JAR,
            "run",
            "local.yaml",
            "--out",
            "older")
        .succeeded();
    assertThat(Files.readString(folder.resolve("older/manifest.json")))
        .contains("\"spark\" : \"4.0.");
    assertThat(Cli.tables(folder.resolve("older"))).isEqualTo(expected);
  }

  @Test
  void resultsGoToAnS3ServerAndAreExtendedThere() throws Exception {
    String endpoint = "http://127.0.0.1:" + ChildProcess.freePort();
    Path objects = Files.createDirectories(folder.resolve("objects/bucket"));
    Files.writeString(
        folder.resolve("server.conf"),
        String.join(
            "\n",
            "s3proxy.endpoint=" + endpoint,
            "s3proxy.authorization=none",
            "s3proxy.ignore-unknown-headers=true",
            "jclouds.provider=filesystem",
            "jclouds.identity=test",
            "jclouds.credential=test",
            "jclouds.filesystem.basedir=" + objects.getParent()));
    Files.writeString(
        folder.resolve("s3.conf"),
        Stream.of(
                "endpoint " + endpoint,
                "endpoint.region us-east-1",
                "path.style.access true",
                "access.key test",
                "secret.key test",
                "aws.credentials.provider org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider",
                "change.detection.mode none",
                "input.stream.type classic")
            .map(line -> "spark.hadoop.fs.s3a." + line)
            .collect(joining("\n")));
    Map<String, String> connector =
        Map.of(
            "MANYFOLD_CLASSPATH",
            ChildProcess.fetch("s3-client", Path.of("target/s3-client")) + "/*",
            "MANYFOLD_CDS",
            "off",
            "AWS_EC2_METADATA_DISABLED",
            "true");
    try (ChildProcess server =
        new ChildProcess(
            folder,
            Map.of(),
            ChildProcess.JAVA,
            "-cp",
            ChildProcess.fetch("s3-server", Path.of("target/s3-server")) + "/*",
            "org.gaul.s3proxy.Main",
            "--properties",
            "server.conf")) {
      server.await(() -> server.output().contains("Started"));
      List<Object> run =
          List.of(
              ChildProcess.LAUNCHER,
              "run",
              "local.yaml",
              "--out",
              "s3a://bucket/out",
              "--properties-file",
              "s3.conf");
      new ChildProcess(
              folder,
              connector,
              run,
              "--realizations",
              15,
              "--conf",
              "spark.manyfold.rowsPerFile=16")
          .succeeded();
      assertThat(new ChildProcess(folder, connector, run).succeeded())
          .contains("Computed 10 realizations");
      assertThat(
              new ChildProcess(
                      folder,
                      connector,
                      ChildProcess.LAUNCHER,
                      "sql",
                      "s3a://bucket/out",
                      "SELECT count(*) FROM runs",
                      "--properties-file",
                      "s3.conf")
                  .succeeded())
          .contains("40");
    }
    assertThat(Cli.tables(objects.resolve("out"))).isEqualTo(expected);
  }
}
