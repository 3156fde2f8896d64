package org.manyfold.folder;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.manyfold.frontend.StudyReader;
import org.manyfold.fs.Storage;
import org.manyfold.input.SourceLocation;
import org.manyfold.input.Words;
import org.manyfold.model.Numerics;
import org.manyfold.study.Study;
import org.manyfold.study.StudyIdentity;
import org.manyfold.study.Variant;

/** Decides whether a folder may be read, or may take the results of a study. */
final class CompatibilityCheck {
  private static final int CHANGES_SHOWN = 10;

  private CompatibilityCheck() {}

  static Manifest require(Storage storage) throws IOException {
    return Manifest.read(storage)
        .orElseThrow(
            () ->
                SourceLocation.of(storage.locate(""))
                    .error(
                        "this is not a result folder, as it has no manifest.json of Manyfold's."
                            + " Name the folder that --out was given."));
  }

  /** Returns the study as the folder would run it: with the numerics that it was started with. */
  static Study check(Storage storage, Optional<Manifest> manifest, Study wanted)
      throws IOException {
    SourceLocation location = SourceLocation.of(storage.locate(""));
    if (manifest.isEmpty()) {
      requireEmpty(storage, location);
      return wanted;
    }
    Study old = manifest.get().study();
    Numerics numerics = old.source().numerics();
    Study same =
        numerics == wanted.source().numerics()
            ? wanted
            : StudyReader.reread(wanted.source().withNumerics(numerics), Variant.WRITTEN);
    Study seeded = same.seed() == null ? same.withSeed(requireNonNull(old.seed())) : same;
    List<String> changes = new StudyIdentity(seeded).changesSince(new StudyIdentity(old));
    if (!changes.isEmpty()) {
      throw location.error(
          "this folder holds the results of a different study:"
              + changes.stream()
                  .limit(CHANGES_SHOWN)
                  .map(change -> "\n  " + Words.printable(change))
                  .collect(joining())
              + (changes.size() > CHANGES_SHOWN
                  ? "\n  and " + (changes.size() - CHANGES_SHOWN) + " more"
                  : "")
              + "\nUndo the change, or give --out a new folder.");
    }
    requireSound(storage, old);
    requireSound(storage, seeded);
    return seeded;
  }

  static void requireSound(Storage storage, Study study) {
    List<String> faults = study.faults();
    if (!faults.isEmpty()) {
      throw SourceLocation.of(storage.locate(""))
          .error("nothing can be added to this folder. " + String.join(" ", faults));
    }
  }

  private static void requireEmpty(Storage storage, SourceLocation location) throws IOException {
    for (Path above = storage.local().orElse(null); above != null; above = above.getParent()) {
      if (Files.exists(above) && !Files.isDirectory(above)) {
        throw location.error(
            Words.quote(above.toString()) + " is a file. Give --out a new or empty folder.");
      }
    }
    for (Storage.Item item : storage.list("")) {
      if (!item.name().startsWith(Storage.TRANSIENT)) {
        throw location.error(
            "this folder holds "
                + Words.quote(item.name())
                + " and is not a result folder of Manyfold's. Give --out a new or empty folder.");
      }
    }
  }
}
