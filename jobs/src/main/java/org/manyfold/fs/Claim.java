package org.manyfold.fs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.NoSuchFileException;
import java.util.Locale;
import java.util.UUID;
import org.manyfold.input.Words;

/**
 * A writer's right to a folder, as a numbered file with a token of its own. A lock can be lost
 * without notice, so a writer checks its claim whenever it changes what counts.
 *
 * @param folder that holds the claims, and other files whose names start with an epoch
 */
public record Claim(String folder, long epoch, String token) implements Serializable {
  /** Ends a writer whose folder another one has taken over. */
  public static final class Superseded extends RuntimeException {
    private static final long serialVersionUID = 1;

    Superseded(String location) {
      super(
          "another run has taken over "
              + Words.printable(location)
              + ", as this one seemed dead. This one stops, and leaves the folder to it.");
    }
  }

  /** Supersedes all earlier claims. */
  public static Claim take(Storage storage, String folder) throws IOException {
    Claim claim = new Claim(folder, latest(storage, folder) + 1, UUID.randomUUID().toString());
    if (!storage.createExclusive(claim.file(), claim.token.getBytes(UTF_8))) {
      throw new Superseded(storage.locate(""));
    }
    claim.require(storage);
    return claim;
  }

  private static long latest(Storage storage, String folder) throws IOException {
    return storage.list(folder).stream()
        .map(Storage.Item::name)
        .filter(name -> name.matches("\\d{8}-.*"))
        .mapToLong(name -> Long.parseLong(name.substring(0, 8)))
        .max()
        .orElse(0);
  }

  /** A file of this epoch. Names sort by epoch, then by number. */
  public String file(long number, String kind) {
    return String.format(Locale.ROOT, "%s/%08d-%010d.%s", folder, epoch, number, kind);
  }

  public String file() {
    return file(0, "claim");
  }

  /** Tells the writer's folder from another at the same path, such as a machine's own disk. */
  public boolean isIn(Storage storage) throws IOException {
    return storage.readText(file()).filter(token::equals).isPresent();
  }

  /** Throws {@link Superseded} unless it still holds. */
  public void require(Storage storage) throws IOException {
    boolean present = isIn(storage);
    long latest = latest(storage, folder);
    if (!present && latest < epoch) {
      throw new NoSuchFileException(storage.locate(file()));
    }
    if (!present || latest > epoch) {
      throw new Superseded(storage.locate(""));
    }
  }
}
