package org.manyfold.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.manyfold.text.TextTable;

/** Tiny commands beside a bare Spark job, each in a JVM of its own. */
public final class Startup {
  private static final int ROUNDS = 3;

  private Startup() {}

  public static void main(String[] arguments) throws IOException {
    double[][] seconds = new double[4][ROUNDS];
    // The round before the first saves the launcher's class-data archives.
    for (int round = -1; round < ROUNDS; round++) {
      String out = Shell.newFolder().toString();
      List<Shell.Work> commands =
          List.of(
              () ->
                  Shell.run(
                      Shell.newFolder(),
                      Path.of(System.getProperty("java.home"), "bin/java").toString(),
                      "-cp",
                      Path.of("jobs/target/home/jars/*").toAbsolutePath()
                          + ":"
                          + Path.of("bench/target/classes").toAbsolutePath(),
                      BareJob.class.getName()),
              () ->
                  Shell.manyfold(
                      Map.of(),
                      "run",
                      "win-probability",
                      "--no-step-check",
                      "--out",
                      out,
                      "--realizations",
                      "2"),
              () ->
                  Shell.manyfold(
                      Map.of(), "sql", out, "SELECT sigma, s, mean FROM summary ORDER BY sigma, s"),
              () -> Shell.manyfold(Map.of(), "check", "vilar-snr"));
      for (int i = 0; i < commands.size(); i++) {
        seconds[i][Math.max(0, round)] = Shell.seconds(commands.get(i));
      }
    }
    List<String> names = List.of("a bare Spark job", "a tiny run with its report", "sql", "check");
    System.out.print(
        TextTable.of(
            List.of("command", "seconds", "over the bare job"),
            IntStream.range(0, names.size())
                .mapToObj(
                    i ->
                        List.of(
                            names.get(i),
                            Shell.spread(seconds[i]),
                            Shell.spread(
                                IntStream.range(0, ROUNDS)
                                    .mapToDouble(round -> seconds[i][round] / seconds[0][round])
                                    .toArray())))
                .toList()));
  }
}
