package org.manyfold.kernel;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.input.Numbers;
import org.manyfold.lanes.Buffer;
import org.manyfold.lanes.Elementary;
import org.manyfold.lanes.Group;
import org.manyfold.lanes.Layout;
import org.manyfold.lanes.Routine;
import org.manyfold.lanes.Value;
import org.manyfold.lower.Build;
import org.manyfold.lower.Inputs;
import org.manyfold.lower.Site;
import org.manyfold.lower.Stage;
import org.manyfold.model.Clock;
import org.manyfold.model.Landmarks;
import org.manyfold.model.Model;
import org.manyfold.model.Revision;
import org.manyfold.model.Variable;

/**
 * The time and step size of each lane under error control.
 *
 * <p>A lane whose accepted step covers the target keeps that step and takes it again, to the same
 * bits, while its neighbours catch up. So its steps depend on nothing but itself.
 */
final class StepControl {
  private static final double SAFETY = 0.9;
  private static final double LEAST_FACTOR = 0.2;
  private static final double MOST_FACTOR = 5;
  private static final double SMALLEST_RELATIVE_STEP = 1e-14;

  /** A lane is given up if, at its pace over this many attempts, it would need a billion. */
  private static final int ATTEMPTS_PER_CHECK = 100_000;

  private static final double MOST_ATTEMPTS = 1e9;

  /** Of the time. A step that has to be shorter is at a jump. */
  private static final double MINUTE = 1e-12;

  /**
   * Steps end this share of the time ahead of a landmark, and one hop takes them as far past it.
   */
  private static final double HOP = 1e-13;

  final Buffer start;
  final Buffer size;

  /** 1 in the lanes whose last step has just become the past. */
  final Buffer moved;

  final Buffer target;
  private final Buffer limit;
  final Buffer end;
  private final Buffer proposed;
  private final Buffer accepted;
  private final Buffer attempts;
  private final Buffer checked;

  /** 0 while all is well; else the step size at which the lane was given up. */
  private final Buffer givenUp;

  private final Build build;
  private final List<Expr> waits;

  /** The next landmark in time after the start of the step, and after its end. */
  private final Buffer landmark;

  private final Buffer nextLandmark;

  StepControl(Build build) {
    this.build = build;
    Layout layout = build.layout();
    start = layout.reals();
    size = layout.reals();
    moved = layout.reals();
    end = layout.reals();
    proposed = layout.reals();
    accepted = layout.reals();
    attempts = layout.reals();
    checked = layout.reals();
    givenUp = layout.reals();
    target = layout.shared();
    limit = layout.shared();
    landmark = layout.reals();
    nextLandmark = layout.reals();
    Map.of(
            start,
            "start of the step",
            size,
            "step size",
            end,
            "end of the step",
            proposed,
            "next step size",
            accepted,
            "accepted",
            target,
            "time of the sample")
        .forEach(layout::label);
    Model model = build.model();
    waits =
        !model.has(Revision.BREAKPOINTS)
            ? List.of()
            : model.variables().stream()
                .filter(variable -> variable.role() != Variable.Role.TANGENT)
                .flatMap(variable -> Landmarks.waits(model, variable.rate(), false).stream())
                .distinct()
                .toList();
  }

  /** As if a step had just been accepted that ends at time 0. */
  void begin(Site site) {
    site.store(accepted, site.constant(1));
    site.store(proposed, site.value(build.model().timing().step()).times(1e-4));
  }

  /** Adds the search for the first landmark after the time of some inputs. */
  void addLookout(Routine routine, Inputs inputs) {
    if (waits.isEmpty()) {
      return;
    }
    Stage stage = new Stage(build, routine, inputs);
    stage.once(site -> site.store(nextLandmark, site.constant(Double.MAX_VALUE)));
    stage.flush();
    for (Expr wait : waits) {
      stage.each(
          wait.free(),
          site -> {
            Value now = site.value(Expr.TIME);
            Value mark = now.plus(site.value(wait));
            Value first = site.pass().latest(nextLandmark.at());
            site.store(nextLandmark, now.ifLess(mark, mark.min(first), first));
          });
    }
    stage.flush();
  }

  /** 1 in the lanes whose step is too short for anything smooth to have asked for it. */
  Value isMinute(Site site) {
    Value span = site.value(build.model().timing().step()).fma(1e-3, site.load(start));
    return site.load(size).ifLess(span.times(MINUTE), site.constant(1), site.constant(0));
  }

  void aim(Group group, double targetTime, double limitTime) {
    group.shared[target.element(0)] = targetTime;
    group.shared[limit.element(0)] = limitTime;
  }

  /** Chooses the step that each lane attempts next. */
  void choose(Site site) {
    Value zero = site.constant(0);
    Value one = site.constant(1);
    Value oldEnd = site.load(end);
    Value move = oldEnd.ifLess(site.load(target), site.load(accepted), zero);
    Value stay = site.load(givenUp).ifZero(site.load(accepted).minus(move), one);
    Value from = move.ifZero(site.load(start), oldEnd);
    Value wanted = site.load(proposed);
    if (build.model().variables().stream()
        .anyMatch(variable -> variable.rate().contains(Op.TIME))) {
      // Nothing else would stop a long step from passing over a short forcing.
      wanted = wanted.min(site.value(build.model().timing().sample()));
    }
    Value to = from.plus(wanted).min(site.load(limit));
    if (!waits.isEmpty()) {
      Value mark = move.ifZero(site.load(landmark), site.load(nextLandmark));
      site.store(landmark, mark);
      to = to.min(from.ifLess(mark.times(1 - 2 * HOP), mark.times(1 - HOP), mark.times(1 + HOP)));
    }
    site.store(moved, move);
    site.store(start, from);
    site.store(end, stay.ifZero(to, oldEnd));
    site.store(size, stay.ifZero(to.minus(from), site.load(size)));
    site.store(attempts, site.load(attempts).plus(one.minus(stay)));
  }

  /** Accepts or rejects, by the mean square of the errors in units of the tolerance. */
  void judge(Site site, Value meanSquare) {
    Value most = site.constant(MOST_FACTOR);
    Value least = site.constant(LEAST_FACTOR);
    Value factor =
        Elementary.exp(
                Elementary.logOfNormal(meanSquare.plus(1e-100))
                    .times(-0.5 / build.model().scheme().order()))
            .times(SAFETY);
    factor =
        meanSquare.ifLess(
            1e100, most.ifLess(factor, most, factor.ifLess(least, least, factor)), least);
    site.store(accepted, meanSquare.ifAtMost(site.constant(1), site.constant(1), site.constant(0)));
    Value next = site.load(size).times(factor);
    if (!waits.isEmpty()) {
      // A step that a landmark has cut short says nothing against a longer one.
      Value kept =
          site.load(end)
              .ifLess(site.load(landmark).times(1 - 2 * HOP), next, next.max(site.load(proposed)));
      next = meanSquare.ifAtMost(site.constant(1), kept, next);
    }
    site.store(proposed, next);
  }

  /** Whether any lane still has to step. Gives up the lanes that get nowhere. */
  boolean isBehind(Group group) {
    double aim = group.shared[target.element(0)];
    boolean behind = false;
    for (int lane = 0; lane < group.live(); lane++) {
      boolean rejected = group.get(accepted, 0, lane) == 0;
      if (group.get(givenUp, 0, lane) == 0 && (rejected || group.get(end, 0, lane) < aim)) {
        behind |= !givesUp(group, lane);
      }
    }
    return behind;
  }

  private boolean givesUp(Group group, int lane) {
    Clock clock = build.clock();
    double time = group.get(start, 0, lane);
    double step = group.get(proposed, 0, lane);
    boolean hopeless = step < SMALLEST_RELATIVE_STEP * time && step < group.get(size, 0, lane);
    if (group.get(attempts, 0, lane) >= ATTEMPTS_PER_CHECK) {
      hopeless |=
          (time - group.get(checked, 0, lane)) / ATTEMPTS_PER_CHECK
              < clock.timeOfStep(clock.steps()) / MOST_ATTEMPTS;
      group.set(checked, 0, lane, time);
      group.set(attempts, 0, lane, 0);
    }
    if (hopeless || step < Double.MIN_NORMAL) {
      group.set(givenUp, 0, lane, Math.max(step, Double.MIN_NORMAL));
      return true;
    }
    return false;
  }

  @Nullable Failure failure(Group group, int lane) {
    double step = group.get(givenUp, 0, lane);
    if (step == 0) {
      return null;
    }
    double time = group.get(start, 0, lane);
    return new Failure(
        time,
        "the step collapsed to "
            + Numbers.rounded(step, 2)
            + " at t = "
            + Numbers.rounded(time, 8)
            + ": the solution blows up, is stiff, or is not smooth there");
  }
}
