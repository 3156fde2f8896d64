package org.manyfold.fs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LeaseTest {
  private static final Duration BEAT = Duration.ofMillis(250);

  @TempDir Path folder;

  @Test
  void aLiveLeaseBlocksAndADeadOneDoesNot() throws IOException {
    Storage storage = Storage.at(folder.toString(), Map.of());
    storage.writeText(".manyfold-lease-dead-3", "");
    try (Closeable held = Lease.take(storage, BEAT).orElseThrow()) {
      assertThat(Lease.take(storage, BEAT.multipliedBy(20))).as("beside %s", held).isEmpty();
    }
    assertThat(storage.list("")).isEmpty();
  }
}
