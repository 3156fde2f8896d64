package org.manyfold.folder;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.manyfold.frontend.StudyReader;
import org.manyfold.fs.Storage;
import org.manyfold.input.SourceLocation;
import org.manyfold.input.Words;
import org.manyfold.model.Numerics;
import org.manyfold.random.StreamFamily;
import org.manyfold.study.Study;
import org.manyfold.study.StudyDescription;
import org.manyfold.study.Table;
import org.manyfold.study.Variant;

/**
 * What a result folder says about itself.
 *
 * @param id marks the journal files of this folder
 * @param releases of Manyfold that have run in it, oldest first
 * @param complete whether the tables hold all that the study asks for
 * @param published the realizations in the tables
 * @param tables the files of the tables as they were written
 */
public record Manifest(
    long id,
    List<String> releases,
    Map<String, String> libraries,
    Study study,
    boolean complete,
    long published,
    Map<Table, Stamp> tables) {
  public static final int FORMAT = 1;
  static final String FILE = "manifest.json";

  /** Stands in while the manifest is being replaced, or if it is damaged. */
  private static final String COPY = Journal.FOLDER + "/" + FILE;

  private static final String PRODUCT = "manyfold";

  /** What tells an intact file from a damaged one. */
  public record Stamp(long bytes, long checksum) {}

  Manifest withTables(boolean allDone, long realizations, Map<Table, Stamp> written) {
    return new Manifest(id, releases, libraries, study, allDone, realizations, written);
  }

  /** Empty if the folder has no manifest of Manyfold's. */
  static Optional<Manifest> read(Storage storage) throws IOException {
    for (String file : List.of(FILE, COPY)) {
      Optional<Manifest> manifest =
          storage
              .readText(file)
              .flatMap(text -> parse(text, SourceLocation.of(storage.locate(file))));
      if (manifest.isPresent()) {
        return manifest;
      }
    }
    return Optional.empty();
  }

  private static Optional<Manifest> parse(String text, SourceLocation location) {
    JsonNode json;
    try {
      json = SourceJson.JSON.readTree(text);
    } catch (JsonProcessingException e) {
      return Optional.empty();
    }
    if (!json.path("product").asText().equals(PRODUCT)) {
      return Optional.empty();
    }
    if (json.path("format").asInt() > FORMAT) {
      throw location.error(
          "this folder has format "
              + json.path("format").asInt()
              + ", from Manyfold "
              + Words.printable(json.path("release").asText())
              + ". This is Manyfold "
              + Release.manyfold()
              + ", which reads formats up to "
              + FORMAT
              + ". Use a newer release.");
    }
    try {
      return Optional.of(parse(json));
    } catch (IllegalArgumentException damaged) {
      return Optional.empty();
    }
  }

  private static Manifest parse(JsonNode json) {
    Map<String, String> libraries = new TreeMap<>();
    json.required("libraries")
        .properties()
        .forEach(entry -> libraries.put(entry.getKey(), entry.getValue().asText()));
    Map<Table, Stamp> tables = new EnumMap<>(Table.class);
    for (Table table : Table.values()) {
      JsonNode stamp = json.required("tables").get(table.label());
      if (stamp != null) {
        tables.put(
            table, new Stamp(stamp.required("bytes").asLong(), stamp.required("crc32c").asLong()));
      }
    }
    List<String> releases = SourceJson.texts(json.required("releases"));
    Numerics numerics = Numerics.of(releases.stream().findFirst().orElse(""));
    return new Manifest(
        HexFormat.fromHexDigitsToLong(json.required("id").asText()),
        releases,
        libraries,
        StudyReader.reread(
            SourceJson.read(json.required("study").required("source")).withNumerics(numerics),
            Variant.WRITTEN),
        json.required("progress").required("complete").asBoolean(),
        json.required("progress").required("realizations").asLong(),
        tables);
  }

  /** One of the two files is whole at any time. The first of a new folder is the visible one. */
  void write(Storage storage) throws IOException {
    String text = json().toPrettyString() + "\n";
    boolean copied = storage.read(COPY, 0).isPresent();
    for (String file : copied ? List.of(COPY, FILE) : List.of(FILE, COPY)) {
      storage.writeText(file, text);
    }
  }

  private ObjectNode json() {
    ObjectNode json =
        SourceJson.JSON
            .createObjectNode()
            .put("product", PRODUCT)
            .put("format", FORMAT)
            .put("id", HexFormat.of().toHexDigits(id))
            .put("release", releases.get(releases.size() - 1));
    releases.forEach(json.putArray("releases")::add);
    json.put("seed", study.seed()).put("generator", StreamFamily.GENERATOR);
    libraries.forEach(json.putObject("libraries")::put);
    json.putObject("progress").put("complete", complete).put("realizations", published);
    ObjectNode files = json.putObject("tables");
    tables.forEach(
        (table, stamp) ->
            files
                .putObject(table.label())
                .put("file", TableFiles.path(table))
                .put("bytes", stamp.bytes())
                .put("crc32c", stamp.checksum()));
    ObjectNode resolved =
        json.putObject("study")
            .put("name", study.name())
            .put("points", (long) study.sweep().size());
    study.sweep().names().forEach(resolved.putArray("swept")::add);
    StudyDescription.of(study)
        .forEach((heading, lines) -> lines.forEach(resolved.withArrayProperty(heading)::add));
    resolved.set("source", SourceJson.write(study.source()));
    return json;
  }
}
