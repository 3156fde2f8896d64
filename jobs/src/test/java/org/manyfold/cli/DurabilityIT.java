package org.manyfold.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.manyfold.fs.Storage;
import org.manyfold.testing.ChildProcess;
import org.manyfold.testing.Cli;

class DurabilityIT {
  /** Long enough for several commits, with tables that take a while to write. */
  private static final String STUDY =
      Cli.STUDY
          .replace("step: 0.05", "step: 0.001")
          .replace("realizations: 20", "realizations: 150000");

  @TempDir static Path folder;
  private static Object undisturbed;

  @BeforeAll
  static void runUndisturbed() throws IOException {
    Cli.run(STUDY, folder.resolve("whole")).succeeded();
    undisturbed = Cli.tables(folder.resolve("whole"));
  }

  private static ChildProcess start(String out, Object... prefix) throws IOException {
    return new ChildProcess(
        folder,
        ChildProcess.OPTIMISED,
        List.of(prefix),
        ChildProcess.LAUNCHER,
        "run",
        "whole.yaml",
        "--out",
        out);
  }

  private static long count(Path subfolder, String start) {
    return Stream.ofNullable(subfolder.toFile().list())
        .flatMap(Stream::of)
        .filter(name -> name.startsWith(start))
        .count();
  }

  private static long finished(Path out) {
    return Long.parseLong(
        Cli.of("status", out)
            .succeeded()
            .out()
            .replaceAll("(?s).*finished: ([\\d,]+).*", "$1")
            .replace(",", ""));
  }

  @Test
  void killsInTheRunAndInTheFinalAggregationLoseNothing() throws Exception {
    Path out = folder.resolve("killed");
    Random random = new Random(1);
    long kept = 0;
    for (int kill = 0; kill < 2; kill++) {
      String log = String.format("%08d-", kill + 1);
      try (ChildProcess run = start("killed")) {
        // The claim and the snapshot come before the first commit.
        run.await(() -> count(out.resolve("journal/log"), log) > 2);
        Thread.sleep(random.nextInt(400));
      }
      assertThat(finished(out)).isGreaterThan(kept);
      kept = finished(out);
    }
    try (ChildProcess run = start("killed")) {
      run.await(
          () ->
              Stream.of(out.resolve("journal").toFile().list())
                  .anyMatch(name -> name.contains("staged-")));
    }
    assertThat(Cli.run(STUDY, out).succeeded().err()).contains("Nothing was missing");
    assertThat(Cli.tables(out)).isEqualTo(undisturbed);
    assertThat(Cli.files(out))
        .noneMatch(
            file ->
                file.toString().endsWith(Storage.DRAFT_SUFFIX)
                    || file.toString().contains("staged-"));
  }

  @Test
  void aSignalSavesWhatIsDoneAndASecondProcessIsKeptOut() throws Exception {
    Path out = folder.resolve("stopped");
    try (ChildProcess run = start("stopped")) {
      run.await(() -> count(out.resolve("journal"), "runs-") > 0);
      Cli.run(STUDY, out).refused("another run");
      run.process().destroy();
      assertThat(run.status()).isNotZero();
      assertThat(run.output()).contains("Finished work is kept").doesNotContain("\tat ");
    }
    assertThat(SqlTest.duck("SELECT count(*) FROM '" + out + "/runs/*.parquet'"))
        .containsExactly(finished(out));
    Cli.run(STUDY, out).succeeded();
    assertThat(Cli.tables(out)).isEqualTo(undisturbed);
  }

  /** The state is read by another JVM than the one that saved it. */
  @Test
  void aLongRealizationGoesOnFromItsCheckpointAfterAKill() throws Exception {
    String study =
        Cli.STUDY
            .replace("end: 4, step: 0.05, sample: 1", "end: 60000, step: 0.001, sample: 600")
            .replace("realizations: 20", "realizations: 2");
    Cli.run(study, folder.resolve("long"), "--no-step-check").succeeded();
    Path out = folder.resolve("paused");
    List<Object> command =
        List.of(
            ChildProcess.LAUNCHER,
            "run",
            "long.yaml",
            "--out",
            out,
            "--no-step-check",
            "--conf",
            "spark.manyfold.checkpointSeconds=0.2");
    try (ChildProcess run = new ChildProcess(folder, ChildProcess.OPTIMISED, command)) {
      run.await(() -> count(out.resolve("journal"), "checkpoint-") > 1);
    }
    assertThat(new ChildProcess(folder, ChildProcess.OPTIMISED, command).succeeded())
        .contains("from checkpoints");
    assertThat(Cli.tables(out)).isEqualTo(Cli.tables(folder.resolve("long")));
    assertThat(count(out.resolve("journal"), "checkpoint-")).isZero();
  }

  /** A limit on the size of files stands in for the end of the disk. */
  @Test
  void aFullDiskIsReportedAndResumed() throws Exception {
    ChildProcess run = start("full", "bash", "-c", "ulimit -f 2000; exec \"$@\"", "limited");
    assertThat(run.status()).as(run.output()).isEqualTo(1);
    assertThat(run.output()).contains("Check free space").doesNotContain("\tat ");
    assertThat(finished(folder.resolve("full"))).isPositive();
    Cli.run(STUDY, folder.resolve("full")).succeeded();
    assertThat(Cli.tables(folder.resolve("full"))).isEqualTo(undisturbed);
  }
}
