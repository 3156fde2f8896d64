package org.manyfold.fs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.stream.IntStream;

/** What every file system has to do for a folder. */
public final class StorageContract {
  private StorageContract() {}

  public static void check(Storage storage) throws IOException {
    assertThat(storage.createExclusive("log/a", new byte[] {1})).isTrue();
    assertThat(storage.createExclusive("log/a", new byte[] {2})).isFalse();
    assertThat(storage.read("log/a").orElseThrow()).containsExactly(1);
    storage.writeText("log/b", "old");
    try (PendingFile abandoned = storage.create("log/b")) {
      abandoned.write(new byte[100_000]);
    }
    assertThat(storage.readText("log/b")).contains("old");
    storage.writeText("c", "new");
    storage.move("c", "log/b");
    assertThatThrownBy(() -> storage.move("c", "log/b")).isInstanceOf(IOException.class);
    storage.move("log/b", "table/b");
    assertThat(storage.readText("table/b")).contains("new");
    assertThat(storage.list("log")).extracting(Storage.Item::name).containsExactly("a");
  }

  /** The number of rounds in which not exactly one of eight rivals got a name. */
  public static long lostRaces(Storage storage, int rounds) throws Exception {
    java.util.concurrent.ExecutorService rivals =
        java.util.concurrent.Executors.newFixedThreadPool(8);
    try {
      long lost = 0;
      for (int round = 0; round < rounds; round++) {
        String name = "race/" + round;
        java.util.concurrent.CyclicBarrier start = new java.util.concurrent.CyclicBarrier(8);
        List<Callable<Boolean>> tries =
            IntStream.range(0, 8)
                .<Callable<Boolean>>mapToObj(
                    rival ->
                        () -> {
                          start.await();
                          return storage.createExclusive(name, new byte[] {(byte) rival});
                        })
                .toList();
        int winners = 0;
        for (Future<Boolean> won : rivals.invokeAll(tries)) {
          winners += won.get() ? 1 : 0;
        }
        lost += winners == 1 ? 0 : 1;
      }
      return lost;
    } finally {
      rivals.shutdown();
    }
  }
}
