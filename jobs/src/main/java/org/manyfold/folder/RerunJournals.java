package org.manyfold.folder;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.EnumMap;
import java.util.Map;
import org.manyfold.fs.Storage;
import org.manyfold.study.Variant;

/** The realizations that the step check and {@code verify} have run, in one journal per variant. */
public final class RerunJournals implements Closeable {
  private final Storage storage;
  private final Manifest manifest;
  private final Map<Variant, Journal> journals = new EnumMap<>(Variant.class);

  RerunJournals(Storage storage, Manifest manifest) {
    this.storage = storage;
    this.manifest = manifest;
  }

  /** The files "verify-" of releases before 0.3 hold other variants, and are left alone. */
  public Journal of(Variant variant) {
    return journals.computeIfAbsent(
        variant,
        unused -> {
          try {
            return new Journal(
                storage,
                "rerun-" + variant.label(),
                manifest.id(),
                manifest.study().sweep().names());
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  @Override
  public void close() throws IOException {
    for (Journal journal : journals.values()) {
      journal.close();
    }
  }
}
