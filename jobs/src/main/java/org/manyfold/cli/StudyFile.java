package org.manyfold.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Function;
import org.manyfold.folder.SourceJson;
import org.manyfold.frontend.StudyReader;
import org.manyfold.fs.Storage;
import org.manyfold.input.Limits;
import org.manyfold.input.SourceLocation;
import org.manyfold.input.TextFiles;
import org.manyfold.input.Words;
import org.manyfold.input.YamlNode;
import org.manyfold.study.StudySource;

/**
 * The text of a study, wherever it came from.
 *
 * @param files gives the text of a file that the study names
 */
record StudyFile(StudySource source, Function<YamlNode, String> files) {
  static final String PACKED = "packed:";

  static StudyFile find(String name, Map<String, String> spark) throws IOException {
    if (name.startsWith(PACKED)) {
      return new StudyFile(
          SourceJson.unpack(name.substring(PACKED.length())), StudyReader.filesIn(Path.of("")));
    }
    if (Storage.isUri(name)) {
      return new StudyFile(
          StudySource.of(name, fetch(name, Limits.STUDY_BYTES, spark)),
          entry ->
              fetch(
                  name.substring(0, name.lastIndexOf('/') + 1) + StudyReader.fileName(entry),
                  Limits.POINTS_FILE_BYTES,
                  spark));
    }
    Path file = path(name);
    if (!Files.exists(file) || Files.isDirectory(file)) {
      // In cluster mode, spark-submit --files leaves only the URI with a standalone driver.
      for (String uri : spark.getOrDefault("spark.files", "").split(",", -1)) {
        if (Storage.isUri(uri) && URI.create(uri).getPath().endsWith("/" + file.getFileName())) {
          return find(URLDecoder.decode(uri.replace("+", "%2B"), UTF_8), spark);
        }
      }
      if (Examples.names().contains(name)) {
        return new StudyFile(StudySource.of(name + ".yaml", Examples.text(name)), Examples::table);
      }
    }
    return new StudyFile(
        StudySource.of(name, TextFiles.read(file, Limits.STUDY_BYTES)),
        StudyReader.filesIn(file.resolveSibling("")));
  }

  static Path path(String name) {
    try {
      return Path.of(name);
    } catch (InvalidPathException e) {
      throw SourceLocation.of(Words.printable(name))
          .error(
              "this name cannot be spelt in the system's locale. Rename the file, or set"
                  + " LC_ALL=C.UTF-8.");
    }
  }

  private static String fetch(String uri, int limit, Map<String, String> spark) {
    SourceLocation location = SourceLocation.of(Words.printable(uri));
    int slash = uri.lastIndexOf('/') + 1;
    try (Storage folder = Storage.at(uri.substring(0, slash), spark)) {
      byte[] bytes =
          folder
              .read(uri.substring(slash), limit + 1)
              .orElseThrow(
                  () ->
                      location.error(
                          "no such file. Check the URI. For a driver on another machine, give it"
                              + " the word that manyfold pack prints."));
      return TextFiles.read(new ByteArrayInputStream(bytes), location, limit);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
