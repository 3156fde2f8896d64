package org.manyfold.driver;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.manyfold.journal.Checkpoint;
import org.manyfold.journal.Journal;
import org.manyfold.journal.Segment;
import org.manyfold.results.EncodedTally;
import org.manyfold.spark.BatchOutcome;
import org.manyfold.spark.TaskDispatcher;

/** Holds finished work, and commits it often at first and then every twenty seconds. */
final class Committer {
  private static final double FIRST_SECONDS = 1;
  private static final double LONGEST_SECONDS = 20;
  private static final double MOST_BYTES =
      Math.min(Runtime.getRuntime().maxMemory() / 16.0, 32 << 20);
  private static final int FEWEST_TO_MERGE = 200;

  /** Merging stops the flow of batches, so each slot should have done many. */
  private static final int TO_MERGE_PER_SLOT = 100;

  private final Journal journal;
  private final List<EncodedTally> tallies = new ArrayList<>();
  private final List<Segment> segments = new ArrayList<>();
  private final List<Checkpoint> overtaken = new ArrayList<>();
  private final long start = System.nanoTime();
  private double committed;
  private long bytes;

  Committer(Journal journal) {
    this.journal = journal;
  }

  void add(TaskDispatcher.Arrival arrival) {
    BatchOutcome outcome = arrival.outcome();
    tallies.addAll(outcome.tallies());
    segments.addAll(outcome.segments());
    bytes += outcome.tallies().stream().mapToLong(tally -> tally.bytes().length).sum();
    if (arrival.from() != null) {
      overtaken.add(arrival.from());
    }
  }

  /** Returns whether it committed. */
  boolean commitIfDue(int slots) throws IOException {
    double patience = Math.max(FIRST_SECONDS, Math.min(LONGEST_SECONDS, committed / 2));
    boolean due =
        !(tallies.isEmpty() && segments.isEmpty() && overtaken.isEmpty())
            && (bytes >= MOST_BYTES || elapsed() - committed >= patience);
    if (due) {
      commit();
      compactIfDue(slots);
    }
    return due;
  }

  void compactIfDue(int slots) throws IOException {
    if (journal.smallFiles() > Math.max(FEWEST_TO_MERGE, TO_MERGE_PER_SLOT * slots)) {
      journal.compact();
    }
  }

  void commit() throws IOException {
    journal.commit(tallies, segments);
    tallies.clear();
    segments.clear();
    bytes = 0;
    for (Checkpoint checkpoint : overtaken) {
      journal.checkpoints().delete(checkpoint);
    }
    overtaken.clear();
    committed = elapsed();
  }

  private double elapsed() {
    return (System.nanoTime() - start) / 1e9;
  }
}
