package org.manyfold.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.net.JarURLConnection;
import java.net.URI;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.stream.Stream;

/** The studies of conf/studies, which travel inside the jar. */
final class Examples {
  static final String STARTER = "win-probability";

  private static final String FOLDER = "org/manyfold/studies/";
  private static final String SUFFIX = ".yaml";

  private Examples() {}

  private static URL resource(String name) {
    return requireNonNull(Examples.class.getResource("/" + FOLDER + name + SUFFIX));
  }

  static List<String> names() throws IOException {
    URL starter = resource(STARTER);
    if (starter.openConnection() instanceof JarURLConnection jar) {
      return names(
          jar.getJarFile().stream()
              .map(JarEntry::getName)
              .filter(name -> name.startsWith(FOLDER))
              .map(name -> name.substring(FOLDER.length())));
    }
    try (Stream<Path> files =
        Files.list(Path.of(URI.create(starter.toString())).resolveSibling(""))) {
      return names(files.map(file -> file.getFileName().toString()));
    }
  }

  private static List<String> names(Stream<String> files) {
    return files
        .filter(file -> file.endsWith(SUFFIX))
        .map(file -> file.substring(0, file.length() - SUFFIX.length()))
        .sorted()
        .toList();
  }

  static String text(String name) throws IOException {
    try (InputStream in = resource(name).openStream()) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}
