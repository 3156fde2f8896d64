package org.manyfold.campaign;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.manyfold.input.Numbers;
import org.manyfold.plan.Plan;
import org.manyfold.results.Chunk;
import org.manyfold.results.Results;
import org.manyfold.results.Span;
import org.manyfold.run.Batcher;
import org.manyfold.spark.Cluster;
import org.manyfold.spark.Fleet;
import org.manyfold.spark.Order;
import org.manyfold.store.Journal;
import org.manyfold.store.ResultFolder;
import org.manyfold.study.Study;
import org.manyfold.study.Variant;
import org.manyfold.verify.Verification;

/** Computes what a folder lacks. The driver is the only writer; executors need no storage. */
public final class Campaign {
  private static final Duration TICK = Duration.ofMillis(200);
  private static final double FIRST_TABLES_SECONDS = 60;

  /** Tables are refreshed no more often than this many times what that takes. */
  private static final double TABLES_PAUSE = 100;

  private interface Step {
    void run() throws IOException;
  }

  private final ResultFolder folder;
  private final Cluster cluster;
  private final Progress progress;
  private final Interruption interruption;
  private boolean warnedOfScalar;
  private long tablesDue = System.nanoTime() + (long) (1e9 * FIRST_TABLES_SECONDS);

  public Campaign(
      ResultFolder folder, Cluster cluster, Progress progress, Interruption interruption) {
    this.folder = folder;
    this.cluster = cluster;
    this.progress = progress;
    this.interruption = interruption;
  }

  /** Runs the folder's study to its end, and writes the tables. */
  public void run() throws IOException {
    Study study = folder.study();
    Order order = new Order(study.source(), folder.numerics(), Variant.WRITTEN, true);
    Journal journal = folder.journal();
    List<Span> lost = folder.lost();
    journal
        .damagedFiles()
        .forEach(
            file ->
                progress.say("warning: " + file + " is damaged. What it held is computed again."));
    if (!lost.isEmpty()) {
      progress.say(
          "warning: the journal has lost "
              + Numbers.count(size(lost), "realization")
              + " of the tables. They are computed again.");
      fulfil(order, study, journal, missing(lost), () -> {});
    }
    try {
      fulfil(order, study, journal, Plan.of(study), this::refreshTables);
    } catch (Interruption.Stop stop) {
      folder.publish(false);
      throw stop;
    }
    journal.compact();
    folder.publish(true);
  }

  /** Runs what a verification needs, and writes its table. */
  public void verify(Verification verification) throws IOException {
    Map<Variant, Results> reruns = new EnumMap<>(Variant.class);
    for (Map.Entry<Variant, List<Span>> need : verification.needs().entrySet()) {
      Order order = new Order(folder.study().source(), folder.numerics(), need.getKey(), false);
      Journal journal = folder.reruns(need.getKey());
      fulfil(order, order.study(), journal, missing(need.getValue()), () -> {});
      journal.compact();
      reruns.put(need.getKey(), journal);
    }
    folder.publishVerification(
        sink -> verification.write(variant -> requireNonNull(reruns.get(variant)), sink));
  }

  private static Plan missing(List<Span> spans) {
    return results -> spans.stream().flatMap(span -> results.missing(span).stream()).toList();
  }

  private static long size(List<Span> spans) {
    return spans.stream().mapToLong(Span::size).sum();
  }

  private void refreshTables() throws IOException {
    long start = System.nanoTime();
    if (start - tablesDue > 0) {
      folder.publish(false);
      long end = System.nanoTime();
      tablesDue = end + (long) Math.max(1e9 * FIRST_TABLES_SECONDS, TABLES_PAUSE * (end - start));
    }
  }

  private void fulfil(Order order, Study study, Journal journal, Plan plan, Step afterCommit)
      throws IOException {
    List<Span> round = plan.next(journal);
    if (round.isEmpty()) {
      return;
    }
    Batcher batcher = new Batcher(Order.costs(study));
    Committer committer = new Committer(journal);
    try (Fleet fleet = new Fleet(cluster.context(), order)) {
      for (; !round.isEmpty(); round = plan.next(journal)) {
        batcher.fill(round);
        progress.plan(size(round), batcher.work(round));
        while (!batcher.isEmpty() || !fleet.isIdle()) {
          if (interruption.isRequested()) {
            throw new Interruption.Stop();
          }
          fleet.feed(batcher);
          collect(fleet, batcher, committer);
          if (committer.commitIfDue()) {
            fleet.feed(batcher);
            afterCommit.run();
          }
        }
        committer.commit();
      }
    } catch (InterruptedException e) {
      committer.commit();
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the run was interrupted");
    } catch (RuntimeException e) {
      committer.commit();
      throw interruption.isRequested() ? new Interruption.Stop() : e;
    } finally {
      progress.clear();
    }
  }

  private void collect(Fleet fleet, Batcher batcher, Committer committer)
      throws InterruptedException {
    fleet
        .await(TICK)
        .ifPresent(
            done -> {
              List<Span> spans = done.chunks().stream().map(Chunk::span).toList();
              committer.add(done.chunks());
              batcher.settle(done);
              progress.finish(size(spans), batcher.work(spans));
              progress.spend(done.seconds(), done.lanes());
            });
    warnOfScalar(fleet);
    progress.show(fleet.underway());
  }

  private void warnOfScalar(Fleet fleet) {
    if (fleet.ranScalar() && folder.study().model() != null && !warnedOfScalar) {
      warnedOfScalar = true;
      progress.say(
          "warning: running scalar code, which gives the same results several times more slowly."
              + " Start the JVM with --add-modules=jdk.incubator.vector; x86 also needs AVX2.");
    }
  }
}
