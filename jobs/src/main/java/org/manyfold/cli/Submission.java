package org.manyfold.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import org.jspecify.annotations.Nullable;
import org.manyfold.folder.Release;
import org.manyfold.folder.ResultFolder;
import org.manyfold.folder.SourceJson;
import org.manyfold.fs.Storage;
import org.manyfold.input.SourceLocation;
import org.manyfold.spark.SparkSettings;
import org.manyfold.study.Study;

/** Hands a run to a cluster, whose driver then does what this process would have done. */
record Submission(
    SparkSettings settings, List<Path> jars, @Nullable String jobJar, List<String> flags) {
  /** Linux refuses a longer argument. */
  private static final int LONGEST_WORD = 130_000;

  /** The study with its points and flags, as one argument. */
  static String pack(Study study) throws IOException {
    String word = StudyFile.PACKED + SourceJson.pack(study.source());
    if (word.length() > LONGEST_WORD) {
      throw SourceLocation.of(study.source().file())
          .error(
              "with its points, this study is too large to travel as an argument. Put both files"
                  + " where the cluster can read them, and give spark-submit the study's URI.");
    }
    return word;
  }

  /** Returns once the folder is complete. */
  void run(Study study, String out, Storage storage, Console console) throws IOException {
    Properties values = new Properties();
    values.put("spark.standalone.submit.waitAppCompletion", "true");
    values.putAll(settings.values());
    // Settings may be secret, and every user sees a command line. Only its owner can read this
    // file.
    Path file = Files.createTempFile("manyfold-submit", ".conf");
    file.toFile().deleteOnExit();
    try {
      try (java.io.Writer writer = Files.newBufferedWriter(file)) {
        values.store(writer, null);
      }
      submit(command(study, out, file), console);
    } finally {
      Files.deleteIfExists(file);
    }
    // A standalone cluster reports success even for a driver that failed.
    if (!ResultFolder.holdsAll(storage, study)) {
      throw new IOException(
          out
              + " is not complete, or not visible from this machine. The cluster has the driver's"
              + " log.");
    }
  }

  private List<String> command(Study study, String out, Path properties) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path")));
    ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(option -> option.startsWith("--add-opens") || option.startsWith("-Dlog4j"))
        .forEach(command::add);
    command.addAll(
        List.of(
            "-Dmanyfold.log=" + System.getProperty("manyfold.log"),
            "org.apache.spark.deploy.SparkSubmit",
            "--class",
            Main.class.getName()));
    command.addAll(List.of("--properties-file", properties.toString(), "--load-spark-defaults"));
    if (!jars.isEmpty()) {
      command.addAll(
          List.of(
              "--jars", jars.stream().map(jar -> jar.toUri().toString()).collect(joining(","))));
    }
    command.add(
        jobJar != null
            ? jobJar
            : Release.jar()
                .orElseThrow(
                    () ->
                        SourceLocation.of("--job-jar")
                            .error("it is needed here. Give the URI of manyfold-job.jar."))
                .toUri()
                .toString());
    command.addAll(List.of("run", pack(study), "--out", out));
    command.addAll(flags);
    return command;
  }

  private void submit(List<String> command, Console console) throws IOException {
    console.note(
        "Submitting to "
            + settings.master()
            + ". The driver runs there, and goes on if this command is stopped.");
    Process submit = new ProcessBuilder(command).redirectErrorStream(true).start();
    Thread stopper = new Thread(submit::destroy);
    Runtime.getRuntime().addShutdownHook(stopper);
    try (java.io.BufferedReader lines = submit.inputReader(UTF_8)) {
      // The frames of spark-submit say nothing of why a driver failed.
      lines.lines().filter(line -> !line.startsWith("\tat ")).forEach(console.err()::println);
    }
    submit.onExit().join();
  }
}
