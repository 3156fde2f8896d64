package org.manyfold.driver;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.manyfold.folder.Journal;
import org.manyfold.results.EncodedTally;

/** Holds finished tallies, and commits them often at first and then every twenty seconds. */
final class Committer {
  private static final double FIRST_SECONDS = 1;
  private static final double LONGEST_SECONDS = 20;
  private static final long MOST_BYTES = 32L << 20;
  private static final int MOST_SMALL_FILES = 200;

  private final Journal journal;
  private final List<EncodedTally> waiting = new ArrayList<>();
  private final long start = System.nanoTime();
  private double committed;
  private long bytes;

  Committer(Journal journal) {
    this.journal = journal;
  }

  void add(List<EncodedTally> tallies) {
    waiting.addAll(tallies);
    bytes += tallies.stream().mapToLong(tally -> tally.bytes().length).sum();
  }

  /** Returns whether it committed. */
  boolean commitIfDue() throws IOException {
    double patience = Math.max(FIRST_SECONDS, Math.min(LONGEST_SECONDS, committed / 2));
    boolean due = !waiting.isEmpty() && (bytes >= MOST_BYTES || elapsed() - committed >= patience);
    if (due) {
      commit();
    }
    return due;
  }

  void commit() throws IOException {
    journal.commit(waiting);
    waiting.clear();
    bytes = 0;
    committed = elapsed();
    if (journal.smallFiles() > MOST_SMALL_FILES) {
      journal.compact();
    }
  }

  private double elapsed() {
    return (System.nanoTime() - start) / 1e9;
  }
}
