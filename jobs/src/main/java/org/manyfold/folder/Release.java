package org.manyfold.folder;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;

/** The versions that results depend on. */
public final class Release {
  private static final Properties BUILT = new Properties();

  static {
    try (InputStream in = Release.class.getResourceAsStream("release.properties")) {
      BUILT.load(requireNonNull(in));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Release() {}

  public static String manyfold() {
    return requireNonNull(BUILT.getProperty("manyfold"));
  }

  /** Libraries and the JDK, by name. */
  public static Map<String, String> libraries() {
    Map<String, String> versions = new TreeMap<>();
    versions.put("commons-rng", requireNonNull(BUILT.getProperty("commons-rng")));
    versions.put("java", Runtime.version().toString());
    versions.put(
        "parquet", org.apache.parquet.Version.FULL_VERSION.replaceAll(".*version | .*", ""));
    versions.put("spark", org.apache.spark.SparkBuildInfo.spark_version());
    return versions;
  }
}
