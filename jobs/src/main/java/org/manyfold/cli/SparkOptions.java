package org.manyfold.cli;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.manyfold.input.Limits;
import org.manyfold.input.TextFiles;
import org.manyfold.spark.SparkSettings;
import picocli.CommandLine.Option;

/** Where and how Spark runs. */
final class SparkOptions {
  @Option(
      names = "--master",
      paramLabel = "URL",
      description = "The Spark master. Default: local[*].")
  @Nullable String master;

  @Option(
      names = "--conf",
      paramLabel = "K=V",
      description = "A Spark setting. Those of file systems start with spark.hadoop.")
  List<String> conf = new ArrayList<>();

  @Option(
      names = "--properties-file",
      paramLabel = "FILE",
      description = "Spark settings, as in conf/spark/local.conf.")
  @Nullable Path file;

  private Map<String, String> given() throws IOException {
    Map<String, String> values = new TreeMap<>();
    if (file != null) {
      Properties properties = new Properties();
      properties.load(new StringReader(TextFiles.read(file, Limits.STUDY_BYTES)));
      properties
          .stringPropertyNames()
          .forEach(key -> values.put(key, properties.getProperty(key).strip()));
    }
    values.putAll(NameValueFlags.of("--conf", conf));
    if (master != null) {
      values.put(SparkSettings.MASTER, master);
    }
    return values;
  }

  SparkSettings settings() throws IOException {
    return settings(Map.of(), Map.of());
  }

  /** The flags go over the defaults and under the overrides. */
  SparkSettings settings(Map<String, String> defaults, Map<String, String> overrides)
      throws IOException {
    Map<String, String> values = new TreeMap<>(defaults);
    values.putAll(given());
    values.putAll(overrides);
    SparkSettings settings = new SparkSettings(values);
    settings.validate();
    return settings;
  }
}
