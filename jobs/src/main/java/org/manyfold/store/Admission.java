package org.manyfold.store;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.manyfold.input.Place;
import org.manyfold.input.Words;
import org.manyfold.model.Numerics;
import org.manyfold.read.StudyReader;
import org.manyfold.storage.Storage;
import org.manyfold.study.Identity;
import org.manyfold.study.Study;
import org.manyfold.study.Variant;

/** Decides whether a folder may be read, or may take the results of a study. */
final class Admission {
  private static final int CHANGES_SHOWN = 10;

  private Admission() {}

  static Manifest require(Storage storage) throws IOException {
    return Manifest.read(storage)
        .orElseThrow(
            () ->
                Place.of(storage.locate(""))
                    .error(
                        "this is not a result folder, as it has no manifest.json of Manyfold's."
                            + " Name the folder that --out was given."));
  }

  /** Returns the study as the folder would run it: with the numerics that it was started with. */
  static Study check(Storage storage, Optional<Manifest> manifest, Study wanted)
      throws IOException {
    Place place = Place.of(storage.locate(""));
    if (manifest.isEmpty()) {
      requireEmpty(storage, place);
      return wanted;
    }
    Study old = manifest.get().study();
    Numerics numerics = old.source().numerics();
    Study same =
        numerics == wanted.source().numerics()
            ? wanted
            : StudyReader.reread(wanted.source().withNumerics(numerics), Variant.WRITTEN);
    Study seeded = same.seed() == null ? same.withSeed(requireNonNull(old.seed())) : same;
    List<String> changes = new Identity(seeded).changesSince(new Identity(old));
    if (!changes.isEmpty()) {
      throw place.error(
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
      throw Place.of(storage.locate(""))
          .error("nothing can be added to this folder. " + String.join(" ", faults));
    }
  }

  private static void requireEmpty(Storage storage, Place place) throws IOException {
    for (Path above = storage.local().orElse(null); above != null; above = above.getParent()) {
      if (Files.exists(above) && !Files.isDirectory(above)) {
        throw place.error(
            Words.quote(above.toString()) + " is a file. Give --out a new or empty folder.");
      }
    }
    for (Storage.Item item : storage.list("")) {
      if (!item.name().startsWith(Storage.TRANSIENT)) {
        throw place.error(
            "this folder holds "
                + Words.quote(item.name())
                + " and is not a result folder of Manyfold's. Give --out a new or empty folder.");
      }
    }
  }
}
