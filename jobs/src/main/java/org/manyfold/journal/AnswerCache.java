package org.manyfold.journal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.manyfold.fs.Storage;
import org.manyfold.results.ByteCodec;

/** Answers about points with many realizations, kept between runs. Losing it only costs time. */
final class AnswerCache {
  private static final String FILE = JournalFiles.FOLDER + "/answers.bin";

  private final Storage storage;
  private final String edition;
  private final Map<String, byte[]> used = new TreeMap<>();
  private @Nullable Map<String, byte[]> stored;
  private boolean changed;

  /** Answers hold for one {@code edition}: all that they depend on besides the realizations. */
  AnswerCache(Storage storage, String edition) {
    this.storage = storage;
    this.edition = edition;
  }

  byte @Nullable [] get(String key) throws IOException {
    if (stored == null) {
      stored = new HashMap<>();
      ByteBuffer in = storage.read(FILE).flatMap(ByteCodec::unseal).orElse(null);
      boolean holds = in != null && ByteCodec.readText(in).equals(edition);
      while (in != null && holds && in.hasRemaining()) {
        stored.put(ByteCodec.readText(in), ByteCodec.readBytes(in));
      }
    }
    return used.computeIfAbsent(key, stored::remove);
  }

  void put(String key, byte[] answer) {
    used.put(key, answer);
    changed = true;
  }

  /** Keeps those that this run has asked for. */
  void save() throws IOException {
    if (changed) {
      storage.write(
          FILE,
          ByteCodec.seal(
              out -> {
                ByteCodec.writeText(out, edition);
                for (Map.Entry<String, byte[]> answer : used.entrySet()) {
                  ByteCodec.writeText(out, answer.getKey());
                  ByteCodec.writeBytes(out, answer.getValue());
                }
              }));
      changed = false;
    }
  }
}
