package org.manyfold.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.JarURLConnection;
import java.net.URI;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.stream.Stream;
import org.manyfold.frontend.StudyReader;
import org.manyfold.input.YamlNode;
import org.manyfold.study.Study;
import org.manyfold.study.StudySource;

/** The studies of conf/studies, which travel inside the jar. */
final class Examples {
  static final String STARTER = "win-probability";

  private static final String FOLDER = "org/manyfold/studies/";
  private static final String SUFFIX = ".yaml";

  private Examples() {}

  private static URL resource(String file) {
    return requireNonNull(Examples.class.getResource("/" + FOLDER + file));
  }

  static List<String> names() throws IOException {
    URL starter = resource(STARTER + SUFFIX);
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

  static String text(String name) {
    return read(name + SUFFIX);
  }

  /** The text of a file that one of them names. */
  static String table(YamlNode entry) {
    return read(StudyReader.fileName(entry));
  }

  static Study study(String name) {
    return StudyReader.read(StudySource.of(name, text(name)), Examples::table);
  }

  private static String read(String file) {
    try (InputStream in = resource(file).openStream()) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
