package org.manyfold.cli;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.manyfold.api.Manyfold;
import picocli.CommandLine;

/** The implementation of the Java API, which {@link ServiceLoader} finds. */
public final class EmbeddedRuns implements Manyfold {
  /** For the service loader. */
  public EmbeddedRuns() {}

  @Override
  public void run(SparkSession spark, String... arguments) {
    RunCommand command = new RunCommand(new Console(System.in, System.out, System.err, ""));
    Map<String, String> settings = new TreeMap<>();
    spark
        .sparkContext()
        .hadoopConfiguration()
        .forEach(entry -> settings.put("spark.hadoop." + entry.getKey(), entry.getValue()));
    Stream.of(spark.sparkContext().getConf().getAll())
        .forEach(entry -> settings.put(entry._1(), entry._2()));
    try {
      Main.configure(new CommandLine(command)).parseArgs(arguments);
      if (command.perform(settings, spark.sparkContext()) != 0) {
        throw new InterruptedIOException("the JVM is shutting down");
      }
    } catch (CommandLine.ParameterException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
