package org.manyfold.campaign;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.manyfold.input.Numbers;
import org.manyfold.plan.Plan;
import org.manyfold.results.Chunk;
import org.manyfold.results.Span;
import org.manyfold.run.Batcher;
import org.manyfold.spark.Cluster;
import org.manyfold.spark.Fleet;
import org.manyfold.spark.JobFailure;
import org.manyfold.spark.Order;
import org.manyfold.store.Journal;
import org.manyfold.store.ResultFolder;
import org.manyfold.study.Study;
import org.manyfold.study.Variant;
import org.manyfold.verify.StepCheck;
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

  /** Runs the folder's study to its end, then the step check if wanted, and writes the tables. */
  public void run(boolean checkStep) throws IOException {
    Study study = folder.study();
    Order order = Order.of(study.source());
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
      fulfil(order, study, journal, missing(lost), progress, () -> {});
    }
    try {
      fulfil(order, study, journal, Plan.of(study), progress, this::refreshTables);
    } catch (Interruption.Stop stop) {
      folder.publish(false);
      throw stop;
    }
    journal.compact();
    progress.stop();
    try {
      if (checkStep && StepCheck.appliesTo(study)) {
        checkStep();
      }
    } catch (Interruption.Stop | JobFailure unfinished) {
      folder.publish(true);
      throw unfinished;
    }
    folder.publish(true);
  }

  private void checkStep() throws IOException {
    StepCheck check = folder.stepCheck();
    if (!check.isAffordable()) {
      progress.say(
          "The step was not checked, as that would add too much to so few runs. manyfold verify"
              + " checks it.");
    }
    Progress own = progress.aside("step check: ");
    for (Map<Variant, List<Span>> needs = check.needs(); !needs.isEmpty(); needs = check.needs()) {
      rerun(needs, own);
    }
  }

  private void rerun(Map<Variant, List<Span>> needs, Progress shown) throws IOException {
    for (Map.Entry<Variant, List<Span>> need : needs.entrySet()) {
      Order order = Order.rerun(folder.study().source(), need.getKey(), need.getValue());
      Journal journal = folder.reruns().of(need.getKey());
      fulfil(order, order.study(), journal, missing(need.getValue()), shown, () -> {});
      journal.compact();
    }
  }

  /** Runs what a verification needs, and writes its table. */
  public void verify(Verification verification) throws IOException {
    rerun(verification.needs(), progress);
    folder.publishVerification(sink -> verification.write(folder.reruns()::of, sink));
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

  private void fulfil(
      Order order, Study study, Journal journal, Plan plan, Progress shown, Step afterCommit)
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
        shown.plan(size(round), batcher.work(round));
        while (!batcher.isEmpty() || !fleet.isIdle()) {
          if (interruption.isRequested()) {
            throw new Interruption.Stop();
          }
          fleet.feed(batcher);
          collect(fleet, batcher, committer, shown);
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
      shown.clear();
    }
  }

  private void collect(Fleet fleet, Batcher batcher, Committer committer, Progress shown)
      throws InterruptedException {
    fleet
        .await(TICK)
        .ifPresent(
            done -> {
              List<Span> spans = done.chunks().stream().map(Chunk::span).toList();
              committer.add(done.chunks());
              batcher.settle(done);
              shown.finish(size(spans), batcher.work(spans));
              shown.spend(done.seconds(), done.lanes());
            });
    warnOfScalar(fleet);
    shown.show(fleet.underway());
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
