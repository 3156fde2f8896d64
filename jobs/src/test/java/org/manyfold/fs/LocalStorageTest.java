package org.manyfold.fs;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LocalStorageTest {
  @Test
  void aLocalDiskKeepsTheContract(@TempDir Path folder) throws Exception {
    Storage storage = Storage.at(folder.toString(), Map.of());
    StorageContract.check(storage);
    assertThat(StorageContract.lostRaces(storage, 50)).isZero();
  }
}
