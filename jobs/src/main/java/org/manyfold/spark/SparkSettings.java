package org.manyfold.spark;

import static java.util.Objects.requireNonNull;

import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.SparkConf;
import org.manyfold.input.SourceLocation;
import org.manyfold.input.Words;

/** Spark's settings: those of spark-submit, then the user's, over Manyfold's own defaults. */
public final class SparkSettings {
  public static final String MASTER = "spark.master";
  public static final String DEPLOY_MODE = "spark.submit.deployMode";

  private static final String LOOPBACK = "127.0.0.1";

  private final Map<String, String> values = new TreeMap<>();

  public SparkSettings(Map<String, String> given) {
    System.getProperties().stringPropertyNames().stream()
        .filter(key -> key.startsWith("spark."))
        .forEach(key -> values.put(key, System.getProperty(key)));
    values.putAll(given);
    values.putIfAbsent(MASTER, "local[*]");
  }

  /** Whether spark-submit started this JVM. */
  public static boolean isSubmitted() {
    return System.getProperty(DEPLOY_MODE) != null;
  }

  public Map<String, String> values() {
    return Collections.unmodifiableMap(values);
  }

  public String master() {
    return requireNonNull(values.get(MASTER));
  }

  public boolean isLocal() {
    return master().matches("local(\\[.*])?");
  }

  public boolean isClusterMode() {
    return "cluster".equals(values.get(DEPLOY_MODE));
  }

  /** Refuses a master that Spark would only refuse after its start. */
  public void validate() {
    if (!master()
        .matches("local(\\[(\\*|[1-9]\\d*)(, *\\d+)?])?|local-cluster\\[.*]|yarn|\\w+://.+")) {
      throw SourceLocation.of("--master")
          .error(
              Words.quote(master())
                  + " is not a master. Give local[4], spark://HOST:7077, yarn or k8s://URL.");
    }
  }

  /** The tasks that share this JVM's heap. */
  public int localThreads() {
    Matcher count = Pattern.compile("local\\[(\\d{1,6})").matcher(master());
    return count.lookingAt()
        ? Integer.parseInt(count.group(1))
        : master().equals("local") ? 1 : Runtime.getRuntime().availableProcessors();
  }

  /** The heap of one task. */
  public double bytesPerTask() {
    if (isLocal()) {
      return (double) Runtime.getRuntime().maxMemory() / localThreads();
    }
    SparkConf conf = conf("");
    return (double) conf.getSizeAsBytes("spark.executor.memory", "1g")
        / conf.getInt("spark.executor.cores", 1)
        * conf.getInt("spark.task.cpus", 1);
  }

  public SparkConf conf(String name) {
    SparkConf conf = new SparkConf(false);
    values.forEach(conf::set);
    conf.setIfMissing("spark.app.name", "manyfold " + Words.printable(name));
    conf.setIfMissing("spark.ui.showConsoleProgress", "false");
    // Results are consumed as they arrive, so their total over a job says nothing about the heap.
    conf.setIfMissing("spark.driver.maxResultSize", "0");
    if (isLocal()) {
      conf.setIfMissing("spark.ui.enabled", "false");
      conf.setIfMissing("spark.driver.host", LOOPBACK);
      conf.setIfMissing("spark.driver.bindAddress", LOOPBACK);
    }
    return conf;
  }

  /** The jar that holds Manyfold, unless it runs from loose classes. */
  public static Optional<Path> jobJar() {
    try {
      Path home =
          Path.of(BatchTask.class.getProtectionDomain().getCodeSource().getLocation().toURI());
      return Optional.of(home).filter(Files::isRegularFile);
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }
}
