package org.manyfold.folder;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.manyfold.frontend.StudyReader;
import org.manyfold.fs.Claim;
import org.manyfold.fs.PendingFile;
import org.manyfold.fs.Storage;
import org.manyfold.input.SourceLocation;
import org.manyfold.input.Words;
import org.manyfold.journal.JournalFiles;
import org.manyfold.journal.Journals;
import org.manyfold.model.Numerics;
import org.manyfold.random.StreamFamily;
import org.manyfold.study.Study;
import org.manyfold.study.StudyDescription;
import org.manyfold.study.Table;
import org.manyfold.study.Variant;
import org.manyfold.tables.TableParts;

/**
 * What a result folder says about itself.
 *
 * @param id marks the journal files of this folder
 * @param releases of Manyfold that have run in it, oldest first
 * @param complete whether the tables hold all that the study asks for
 * @param published the realizations in the tables
 * @param rowsPerFile of the large tables, or {@link TableParts#AUTOMATIC}
 * @param tables the files of the tables as they were written
 */
public record Manifest(
    long id,
    List<String> releases,
    Map<String, String> libraries,
    Study study,
    boolean complete,
    long published,
    long rowsPerFile,
    Map<Table, List<TableFile>> tables) {
  public static final int FORMAT = 2;
  static final String FILE = "manifest.json";

  /** Stands in while the manifest is being replaced, or if it is damaged. */
  private static final String COPY = JournalFiles.FOLDER + "/" + FILE;

  private static final String PRODUCT = "manyfold";

  Manifest withTables(boolean allDone, long realizations, Map<Table, List<TableFile>> written) {
    return new Manifest(
        id, releases, libraries, study, allDone, realizations, rowsPerFile, written);
  }

  List<TableFile> files(Table table) {
    return tables.getOrDefault(table, List.of());
  }

  Map<String, TableFile> filesByPath() {
    Map<String, TableFile> files = new HashMap<>();
    tables.values().forEach(table -> table.forEach(file -> files.put(file.path(), file)));
    return files;
  }

  Journals.Owner owner() {
    return new Journals.Owner(id, study, Release.build());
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
    Map<Table, List<TableFile>> tables = new EnumMap<>(Table.class);
    for (Table table : Table.values()) {
      JsonNode files = json.required("tables").get(table.label());
      if (files != null) {
        tables.put(table, new ArrayList<>());
        // Format 1 has one file in the place of the list.
        for (JsonNode file : files.isArray() ? files : List.of(files)) {
          requireNonNull(tables.get(table)).add(parseFile(table, file));
        }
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
        json.path("rows_per_file").asLong(TableParts.AUTOMATIC),
        tables);
  }

  private static TableFile parseFile(Table table, JsonNode file) {
    String path = file.required("file").asText();
    if (!TableFile.belongsTo(table, path)) {
      throw new IllegalArgumentException(path);
    }
    return new TableFile(
        path,
        file.required("bytes").asLong(),
        file.required("crc32c").asLong(),
        file.path("key").asText());
  }

  /** One of the two files is whole at any time. The first of a new folder is the visible one. */
  void write(Storage storage, @Nullable Claim claim) throws IOException {
    String text = json().toPrettyString() + "\n";
    boolean copied = storage.read(COPY, 0).isPresent();
    for (String file : copied ? List.of(COPY, FILE) : List.of(FILE, COPY)) {
      try (PendingFile pending = storage.create(file)) {
        pending.write(text.getBytes(UTF_8));
        // A later writer deletes the drafts that it finds, so this one cannot slip in after the
        // check.
        if (claim != null) {
          claim.require(storage);
        }
        pending.commit();
      }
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
    if (rowsPerFile != TableParts.AUTOMATIC) {
      json.put("rows_per_file", rowsPerFile);
    }
    ObjectNode byTable = json.putObject("tables");
    tables.forEach(
        (table, files) ->
            files.forEach(
                file ->
                    byTable
                        .withArrayProperty(table.label())
                        .addObject()
                        .put("file", file.path())
                        .put("bytes", file.bytes())
                        .put("crc32c", file.checksum())
                        .put("key", file.key())));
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
