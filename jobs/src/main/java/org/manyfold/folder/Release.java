package org.manyfold.folder;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.TreeMap;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;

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

  /** Tells builds of one release apart, so that none relies on what another has worked out. */
  static String build() {
    return Build.NAME;
  }

  private static final class Build {
    static final String NAME = manyfold() + jar().map(Build::checksum).orElse("");

    private static String checksum(Path jar) {
      try (CheckedInputStream in =
          new CheckedInputStream(Files.newInputStream(jar), new CRC32C())) {
        in.transferTo(OutputStream.nullOutputStream());
        return "+" + Long.toHexString(in.getChecksum().getValue());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  /** The jar that holds Manyfold, unless it runs from loose classes. */
  public static Optional<Path> jar() {
    try {
      Path home =
          Path.of(Release.class.getProtectionDomain().getCodeSource().getLocation().toURI());
      return Optional.of(home).filter(Files::isRegularFile);
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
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
