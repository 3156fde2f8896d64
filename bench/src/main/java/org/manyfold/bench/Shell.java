package org.manyfold.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.manyfold.input.Numbers;

/** Runs other programs, and times things. */
final class Shell {
  static final Path SCRATCH = Path.of("bench/target/scratch").toAbsolutePath();

  /** Something to time. */
  interface Work {
    void run() throws IOException;
  }

  private Shell() {}

  static double seconds(Work work) throws IOException {
    long start = System.nanoTime();
    work.run();
    return (System.nanoTime() - start) / 1e9;
  }

  static void pause(long millis) throws IOException {
    try {
      Thread.sleep(millis);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the benchmark was interrupted");
    }
  }

  static void delete(Path folder) throws IOException {
    org.apache.commons.io.file.PathUtils.deleteDirectory(folder);
  }

  static Path study(String yaml) throws IOException {
    return Files.writeString(newFolder().resolve("study.yaml"), yaml);
  }

  /** Runs the parts that are named, or else all. */
  static void runParts(Map<String, Work> parts, String[] named) throws IOException {
    for (String part : named.length == 0 ? parts.keySet() : List.of(named)) {
      requireNonNull(parts.get(part), "the parts are " + parts.keySet()).run();
    }
  }

  static Path newFolder() throws IOException {
    return Files.createTempDirectory(Files.createDirectories(SCRATCH), "run");
  }

  /** Returns all that it prints, and throws if it fails. */
  static String run(Path folder, Map<String, String> environment, List<String> command)
      throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true);
    builder.environment().putAll(environment);
    Process process = builder.start();
    process.getOutputStream().close();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.onExit().join().exitValue() != 0) {
      throw new IOException(command + " failed:\n" + output);
    }
    return output;
  }

  static String run(Path folder, String... command) throws IOException {
    return run(
        folder,
        Map.of("OPENBLAS_NUM_THREADS", "1", "PYTHONDONTWRITEBYTECODE", "1"),
        List.of(command));
  }

  static boolean works(String... command) {
    try {
      run(newFolder(), command);
      return true;
    } catch (IOException missing) {
      return false;
    }
  }

  /** Through the launcher, in a JVM of its own. */
  static String manyfold(Map<String, String> environment, String... arguments) throws IOException {
    return run(
        Path.of("."),
        environment,
        Stream.concat(Stream.of("bin/manyfold"), Stream.of(arguments)).toList());
  }

  static void say(String what, double value) {
    System.out.println(what + ": " + Numbers.rounded(value, 3));
  }

  /** The median, then the range. */
  static String spread(double[] values) {
    DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
    return Numbers.rounded(median(values), 3)
        + " ("
        + Numbers.rounded(range.getMin(), 3)
        + " to "
        + Numbers.rounded(range.getMax(), 3)
        + ")";
  }

  static double median(double[] values) {
    return new DescriptiveStatistics(values).getPercentile(50);
  }
}
