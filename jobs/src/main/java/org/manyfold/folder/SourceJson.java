package org.manyfold.folder;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;
import org.manyfold.input.Limits;
import org.manyfold.input.SourceLocation;
import org.manyfold.model.Numerics;
import org.manyfold.study.StudySource;

/** All that a study is read from, as JSON. A manifest holds this, and so does a packed study. */
public final class SourceJson {
  static final ObjectMapper JSON =
      new ObjectMapper(
          JsonFactory.builder()
              .streamReadConstraints(
                  StreamReadConstraints.builder().maxStringLength(Integer.MAX_VALUE).build())
              .build());

  private SourceJson() {}

  static ObjectNode write(StudySource source) {
    ObjectNode json =
        JSON.createObjectNode()
            .put("file", source.file())
            .put("text", source.text())
            .put("points", source.points());
    if (!source.tables().isEmpty()) {
      source.tables().forEach(json.putObject("tables")::put);
    }
    ObjectNode set = json.putObject("set");
    source.settings().forEach(set::put);
    json.put("realizations", source.realizations()).put("seed", source.seed());
    StudySource.External external = source.external();
    if (external != null) {
      ObjectNode java =
          json.putObject("java")
              .put("class", external.className())
              .put("checksum", external.checksum());
      external.measures().forEach(java.putArray("measures")::add);
      external.outcomes().forEach(java.putArray("outcomes")::add);
    }
    return json;
  }

  static StudySource read(JsonNode json) {
    Map<String, String> set = new LinkedHashMap<>();
    json.required("set")
        .properties()
        .forEach(entry -> set.put(entry.getKey(), entry.getValue().asText()));
    Map<String, String> tables = new TreeMap<>();
    json.path("tables")
        .properties()
        .forEach(entry -> tables.put(entry.getKey(), entry.getValue().asText()));
    JsonNode java = json.get("java");
    return new StudySource(
        json.required("file").asText(),
        json.required("text").asText(),
        json.path("points").textValue(),
        tables,
        set,
        whole(json.path("realizations")),
        whole(json.path("seed")),
        java == null
            ? null
            : new StudySource.External(
                java.required("class").asText(),
                java.required("checksum").asText(),
                texts(java.required("measures")),
                texts(java.required("outcomes"))),
        Numerics.CURRENT);
  }

  private static @Nullable Long whole(JsonNode json) {
    return json.isNumber() ? Long.valueOf(json.asLong()) : null;
  }

  static List<String> texts(JsonNode array) {
    List<String> texts = new ArrayList<>();
    array.forEach(item -> texts.add(item.asText()));
    return texts;
  }

  /** One word that any shell and any cluster manager passes on unchanged. */
  public static String pack(StudySource source) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(JSON.writeValueAsBytes(write(source)));
    }
    return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes.toByteArray());
  }

  public static StudySource unpack(String word) {
    try (InputStream in =
        new GZIPInputStream(new ByteArrayInputStream(Base64.getUrlDecoder().decode(word)))) {
      return read(JSON.readTree(in.readNBytes(2 * Limits.POINTS_FILE_BYTES)));
    } catch (IOException | IllegalArgumentException e) {
      throw SourceLocation.of("the packed study")
          .error("it is cut short or changed. Make it again with manyfold pack.");
    }
  }
}
