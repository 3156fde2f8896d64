package org.manyfold.driver;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.List;
import org.manyfold.batch.Batcher;
import org.manyfold.fs.Claim;
import org.manyfold.input.Numbers;
import org.manyfold.journal.Checkpoint;
import org.manyfold.journal.Checkpoints;
import org.manyfold.journal.Journal;
import org.manyfold.plan.Plan;
import org.manyfold.results.RealizationSpan;
import org.manyfold.spark.BatchOutcome;
import org.manyfold.spark.TaskDispatcher;

/** Computes the rounds of one plan into one journal. */
final class PlanRun {
  private static final Duration TICK = Duration.ofMillis(200);

  /** Something that the driver does between commits. */
  interface Step {
    void run() throws IOException;
  }

  private final Journal journal;
  private final TaskDispatcher dispatcher;
  private final Batcher batcher;
  private final Committer committer;
  private final ProgressDisplay shown;
  private final ShutdownGuard shutdown;

  PlanRun(
      Journal journal,
      TaskDispatcher dispatcher,
      Batcher batcher,
      ProgressDisplay shown,
      ShutdownGuard shutdown) {
    this.journal = journal;
    this.dispatcher = dispatcher;
    this.batcher = batcher;
    this.shown = shown;
    this.shutdown = shutdown;
    committer = new Committer(journal);
  }

  /** Whatever ends it, all that has arrived is committed. */
  void run(List<RealizationSpan> first, Plan plan, Step afterCommit) throws IOException {
    try {
      List<Checkpoint> saved = journal.checkpoints().prune();
      for (List<RealizationSpan> round = first; !round.isEmpty(); round = plan.next(journal)) {
        Checkpoints.Division division = Checkpoints.divide(round, saved);
        if (!division.resumed().isEmpty()) {
          long count =
              division.resumed().stream()
                  .mapToLong(from -> RealizationSpan.size(from.work().spans()))
                  .sum();
          shown.say("Going on with " + Numbers.count(count, "realization") + " from checkpoints.");
        }
        division.resumed().forEach(dispatcher::resume);
        batcher.fill(division.fresh());
        shown.plan(RealizationSpan.size(round), batcher.work(round));
        finishRound(afterCommit);
      }
    } catch (InterruptedIOException e) {
      // A thread that is marked as interrupted cannot write.
      Thread.interrupted();
      committer.commit();
      Thread.currentThread().interrupt();
      throw e;
    } catch (Claim.Superseded e) {
      throw e;
    } catch (RuntimeException e) {
      committer.commit();
      throw shutdown.isRequested() ? new ShutdownGuard.Stop() : e;
    } finally {
      shown.clear();
    }
  }

  private void finishRound(Step afterCommit) throws IOException {
    while (!batcher.isEmpty() || !dispatcher.isIdle()) {
      if (shutdown.isRequested()) {
        throw new ShutdownGuard.Stop();
      }
      dispatcher.dispatch(batcher);
      TaskDispatcher.Arrival arrival = dispatcher.await(TICK, batcher).orElse(null);
      if (arrival != null) {
        take(arrival);
      }
      shown.show(dispatcher.underway());
      if (committer.commitIfDue(dispatcher.slots())) {
        dispatcher.dispatch(batcher);
        afterCommit.run();
      }
    }
    committer.commit();
    committer.compactIfDue(dispatcher.slots());
  }

  private void take(TaskDispatcher.Arrival arrival) throws IOException {
    BatchOutcome outcome = arrival.outcome();
    Checkpoint saved =
        outcome.paused() == null ? outcome.saved() : journal.checkpoints().save(outcome.paused());
    if (saved != null) {
      dispatcher.resume(saved);
    }
    committer.add(arrival);
    List<RealizationSpan> finished = outcome.finished();
    if (!finished.isEmpty()) {
      double earlier = arrival.from() == null ? 0 : arrival.from().work().seconds();
      double ahead = saved == null ? 0 : saved.work().seconds();
      batcher.recordPace(finished, Math.max(0, outcome.seconds() + earlier - ahead));
    }
    shown.finish(RealizationSpan.size(finished), batcher.work(finished));
    shown.spend(outcome.seconds(), outcome.lanes());
  }
}
