package org.manyfold.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;

/** A process that a test has started. Closing it ends it and all that it started. */
public final class ChildProcess implements AutoCloseable {
  public static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
  public static final Path LAUNCHER = ROOT.resolve("bin/manyfold");
  public static final Path JOB_JAR = ROOT.resolve("jobs/target/home/lib/manyfold-job.jar");
  public static final Path JAVA = Path.of(System.getProperty("java.home"), "bin", "java");

  /** Undoes {@link #QUICK}, for a run that computes much. */
  public static final Map<String, String> OPTIMISED =
      Map.of("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=4");

  /** Most of these JVMs do little but start Spark. */
  private static final Map<String, String> QUICK =
      Map.of("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1 -XX:+UseParallelGC");

  /** Only a guard against a hang. */
  private static final Duration PATIENCE = Duration.ofMinutes(5);

  private final Process process;
  private final Path log;

  public ChildProcess(Path folder, Map<String, String> environment, Object... command)
      throws IOException {
    log =
        Files.createTempFile(Files.createDirectories(Path.of("target/children")), "output", ".log");
    ProcessBuilder builder =
        new ProcessBuilder(
            Stream.of(command)
                .flatMap(word -> word instanceof List<?> words ? words.stream() : Stream.of(word))
                .map(Object::toString)
                .toList());
    builder
        .environment()
        .putAll(
            Map.of("SPARK_LOCAL_IP", "127.0.0.1", "JAVA_HOME", System.getProperty("java.home")));
    builder.environment().putAll(QUICK);
    builder.environment().putAll(environment);
    process =
        builder
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
  }

  public static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  /** The jars of a profile of src/test/peers/pom.xml. */
  public static Path fetch(String profile, Path into) throws Exception {
    new ChildProcess(
            Path.of("src/test/peers"),
            Map.of(),
            Path.of(System.getProperty("maven.home"), "bin/mvn"),
            "-B",
            "-q",
            "-P" + profile,
            "dependency:copy-dependencies",
            "-DoutputDirectory=" + into.toAbsolutePath())
        .succeeded();
    return into.toAbsolutePath();
  }

  public Process process() {
    return process;
  }

  public String output() throws IOException {
    return new String(Files.readAllBytes(log), UTF_8).replaceFirst("^Picked up .*\n", "");
  }

  public void await(Callable<Boolean> condition) throws Exception {
    Instant end = Instant.now().plus(PATIENCE);
    for (boolean alive = true; !condition.call(); alive = process.isAlive()) {
      if (!alive && !condition.call() || Instant.now().isAfter(end)) {
        throw new AssertionError("what was awaited never happened:\n" + output());
      }
      Thread.sleep(20);
    }
  }

  public int status() throws Exception {
    try (ChildProcess self = this) {
      await(() -> !self.process.isAlive());
      return process.exitValue();
    }
  }

  public String succeeded() throws Exception {
    assertThat(status()).as(output()).isZero();
    return output();
  }

  @Override
  public void close() {
    List<ProcessHandle> below = process.descendants().toList();
    process.destroyForcibly().onExit().join();
    below.forEach(ProcessHandle::destroyForcibly);
  }
}
