package org.manyfold.bench;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A master and two workers of one core each, on loopback. */
final class StandaloneCluster implements AutoCloseable {

  private final Path folder = Shell.newFolder();
  private final List<Process> daemons = new ArrayList<>();
  private final String master;
  private final Map<String, String> environment;

  /** Each worker's command starts with the {@code prefix}, and all get the {@code environment}. */
  StandaloneCluster(List<String> prefix, Map<String, String> environment) throws IOException {
    this.environment = environment;
    int port;
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = socket.getLocalPort();
    }
    master = "spark://127.0.0.1:" + port;
    daemon(List.of(), "master", "--port", Integer.toString(port));
    for (int worker = 0; worker < 2; worker++) {
      daemon(
          prefix,
          "worker",
          "--cores",
          "1",
          "--memory",
          "2g",
          "--work-dir",
          folder.resolve("work" + worker).toString(),
          master);
    }
    while (Files.readString(folder.resolve("0.log")).split("Registering worker", -1).length < 3) {
      if (!daemons.stream().allMatch(Process::isAlive)) {
        close();
        throw new IOException("the cluster did not start; see " + folder);
      }
      Shell.pause(100);
    }
  }

  private void daemon(List<String> prefix, String kind, String... arguments) throws IOException {
    List<String> command = new ArrayList<>(prefix);
    command.addAll(List.of("bin/manyfold-spark", kind, "--host", "127.0.0.1", "--webui-port", "0"));
    command.addAll(List.of(arguments));
    // A master gives up an application after ten executors in a row have died.
    daemons.add(
        start(
            command,
            "-Xmx256m -Dspark.deploy.maxExecutorRetries=-1",
            folder.resolve(daemons.size() + ".log")));
  }

  private Process start(List<String> command, String javaOptions, Path log) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile());
    builder.environment().putAll(environment);
    builder.environment().put("SPARK_LOCAL_IP", "127.0.0.1");
    builder.environment().put("MANYFOLD_JAVA_OPTS", javaOptions);
    builder.environment().put("MANYFOLD_CDS", "off");
    return builder.start();
  }

  /** Starts a run with a driver of 1 GB. It prints to the file that {@link #log} names. */
  Process run(List<String> prefix, Path study, Path out, String... flags) throws IOException {
    List<String> command = new ArrayList<>(prefix);
    command.addAll(
        List.of(
            "bin/manyfold",
            "run",
            study.toString(),
            "--out",
            out.toString(),
            "--master",
            master,
            "--conf",
            "spark.ui.enabled=false",
            "--conf",
            "spark.task.maxFailures=100"));
    command.addAll(List.of(flags));
    return start(command, "-Xmx1g", log());
  }

  Path log() {
    return folder.resolve("run.log");
  }

  /** Returns what the run printed, and throws if it failed. */
  String finish(Process run) throws IOException {
    int status = run.onExit().join().exitValue();
    String output = Files.readString(log());
    if (status != 0) {
      throw new IOException("the run failed:\n" + output);
    }
    return output;
  }

  List<ProcessHandle> executors() {
    return daemons.stream().skip(1).flatMap(Process::children).toList();
  }

  /** Of all executors so far, once the last has ended. From Linux's account, in its 100 ticks. */
  double executorCpuSeconds() throws IOException {
    while (!executors().isEmpty()) {
      Shell.pause(100);
    }
    double ticks = 0;
    for (Process worker : daemons.subList(1, daemons.size())) {
      String[] fields = Files.readString(Path.of("/proc/" + worker.pid() + "/stat")).split(" ", -1);
      ticks += Double.parseDouble(fields[15]) + Double.parseDouble(fields[16]);
    }
    return ticks / 100;
  }

  @Override
  public void close() {
    List<ProcessHandle> executors = executors();
    daemons.forEach(Process::destroyForcibly);
    executors.forEach(ProcessHandle::destroyForcibly);
  }
}
