package org.manyfold.spark;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.SparkConf;
import org.jspecify.annotations.Nullable;
import org.manyfold.input.SourceLocation;
import org.manyfold.input.Words;
import org.manyfold.tables.TableParts;

/** Spark's settings: those of spark-submit, then the user's, over Manyfold's own defaults. */
public final class SparkSettings {
  public static final String MASTER = "spark.master";
  public static final String DEPLOY_MODE = "spark.submit.deployMode";

  public static final String CHECKPOINT_SECONDS = "spark.manyfold.checkpointSeconds";
  public static final String ROWS_PER_FILE = "spark.manyfold.rowsPerFile";

  /** Spark and the results on their way need the rest of a heap. */
  public static final double USABLE_HEAP = 0.7;

  private static final String EXECUTOR_MEMORY = "spark.executor.memory";
  private static final String EXECUTOR_CORES = "spark.executor.cores";
  private static final String TASK_CPUS = "spark.task.cpus";

  /** With the time to write it and to start again, a kill then loses about a minute. */
  private static final double USUAL_CHECKPOINT_SECONDS = 45;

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

  /** Whether the cluster gives the driver a container, whose disk nobody else sees. */
  public boolean hasDriverInContainer() {
    return isClusterMode() && (master().equals("yarn") || master().startsWith("k8s://"));
  }

  /** Refuses a master or a setting that Spark would only refuse after its start. */
  public void validate() {
    if (!master()
        .matches("local(\\[(\\*|[1-9]\\d*)(, *\\d+)?])?|local-cluster\\[.*]|yarn|\\w+://.+")) {
      throw SourceLocation.of("--master")
          .error(
              Words.quote(master())
                  + " is not a master. Give local[4], spark://HOST:7077, yarn or k8s://URL.");
    }
    checkpointSeconds();
    rowsPerFile();
    bytesPerTask();
    values.keySet().stream()
        .filter(
            key ->
                key.startsWith("spark.manyfold.")
                    && !Set.of(CHECKPOINT_SECONDS, ROWS_PER_FILE).contains(key))
        .findFirst()
        .ifPresent(
            key -> {
              throw SourceLocation.of(Words.printable(key))
                  .error(
                      "there is no such setting. Manyfold has "
                          + CHECKPOINT_SECONDS
                          + " and "
                          + ROWS_PER_FILE
                          + ".");
            });
  }

  /** Refuses a cluster manager that this Spark cannot talk to. */
  public void requireClusterManager() {
    boolean yarn = master().equals("yarn");
    if (!yarn && !master().startsWith("k8s://")) {
      return;
    }
    String manager = yarn ? "YarnClusterManager" : "k8s/KubernetesClusterManager";
    if (SparkConf.class.getResource("/org/apache/spark/scheduler/cluster/" + manager + ".class")
        == null) {
      throw SourceLocation.of("--master")
          .error(
              "this Spark has no support for "
                  + (yarn ? "YARN" : "Kubernetes")
                  + ". Give manyfold-job.jar to the cluster's own spark-submit; see"
                  + " docs/cluster.md.");
    }
    if (yarn
        && !isSubmitted()
        && System.getenv("HADOOP_CONF_DIR") == null
        && System.getenv("YARN_CONF_DIR") == null) {
      throw SourceLocation.of("--master")
          .error(
              "nothing names the YARN cluster. Set HADOOP_CONF_DIR to the folder of its"
                  + " yarn-site.xml.");
    }
  }

  /** Starts Spark, or says in a line why it does not start. */
  public <T> T start(Supplier<T> starter) {
    requireClusterManager();
    try {
      return starter.get();
    } catch (Exception e) {
      // Scala throws checked exceptions without declaring them.
      throw JobFailure.ofStart(master(), e);
    }
  }

  private double positive(
      String key, double usual, ToDoubleFunction<String> parse, String example) {
    String text = values.get(key);
    double value;
    try {
      value = text == null ? usual : parse.applyAsDouble(text.strip());
    } catch (IllegalArgumentException e) {
      value = Double.NaN;
    }
    if (!(value > 0 && Double.isFinite(value))) {
      throw SourceLocation.of(key)
          .error(Words.quote(String.valueOf(text)) + " does not fit. Give " + example + ".");
    }
    return value;
  }

  /** How long a task runs before it saves its unfinished realizations. */
  public double checkpointSeconds() {
    return positive(
        CHECKPOINT_SECONDS,
        USUAL_CHECKPOINT_SECONDS,
        Double::parseDouble,
        "a positive number of seconds, such as 300");
  }

  /** Of the large tables; null unless it is set. */
  public @Nullable Long rowsPerFile() {
    String text = values.get(ROWS_PER_FILE);
    if (text == null) {
      return null;
    }
    return text.strip().equals("auto")
        ? TableParts.AUTOMATIC
        : (long)
            Math.ceil(
                positive(
                    ROWS_PER_FILE,
                    1,
                    Double::parseDouble,
                    "a positive number, such as 1e7, or auto"));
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
    double mebibytes =
        positive(
            EXECUTOR_MEMORY,
            1024,
            org.apache.spark.network.util.JavaUtils::byteStringAsMb,
            "a whole size, such as 4g or 4096m");
    // Unset, the cores are 1 on YARN and Kubernetes. A standalone executor takes all of its
    // worker's,
    // and then runs only as many tasks at once as fit.
    double cores = positive(EXECUTOR_CORES, 1, Integer::parseInt, "a whole number, such as 8");
    double cpus = positive(TASK_CPUS, 1, Double::parseDouble, "a positive number, such as 1");
    return mebibytes * (1 << 20) / Math.max(1, Math.floor(cores / cpus));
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
}
