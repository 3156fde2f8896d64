package org.manyfold.folder;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.manyfold.fs.Claim;
import org.manyfold.fs.Storage;
import org.manyfold.study.Study;
import org.manyfold.testing.Cli;
import org.manyfold.testing.Folders;

/** A writer that was paused for so long that another one has taken its folder. */
class TakeoverTest {
  private static final Long ROWS_PER_FILE = 16L;

  @TempDir Path folder;

  /** The second writer has a larger sweep, so any table or manifest of the first would show. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aWriterThatWakesAtAnyWriteHarmsNothing(boolean afterTheOtherHasFinished) throws IOException {
    Study first = Folders.study(Cli.STUDY);
    Study second = Folders.study(Cli.STUDY.replace("a: [0, 1]", "a: [2, 0, 1]"));
    Folders.finish(Folders.at(folder.resolve("whole")), second, ROWS_PER_FILE);
    Object whole = Cli.tables(folder.resolve("whole"));
    int stopped = 0;
    // The first change is the manifest of the new folder, which the lock alone protects.
    for (int pause = 3; ; pause++) {
      Path out = folder.resolve("out" + pause);
      AtomicInteger changes = new AtomicInteger(pause);
      List<ResultFolder> rightful = new ArrayList<>();
      Storage pausing =
          Folders.observed(
              Folders.at(out),
              method -> {
                if (Folders.isChange(method) && changes.getAndDecrement() == 0) {
                  rightful.add(Folders.claim(Folders.at(out), second, ROWS_PER_FILE));
                  if (afterTheOtherHasFinished) {
                    Folders.finish(rightful.get(0));
                  }
                }
              });
      try {
        Folders.finish(pausing, first, ROWS_PER_FILE);
      } catch (Claim.Superseded e) {
        stopped++;
      }
      if (rightful.isEmpty()) {
        break;
      }
      try (ResultFolder results = rightful.get(0)) {
        if (!afterTheOtherHasFinished) {
          Folders.finish(results);
        }
      }
      assertThat(Cli.tables(out)).as("paused at change %d", pause).isEqualTo(whole);
    }
    assertThat(stopped).isGreaterThan(30);
  }
}
