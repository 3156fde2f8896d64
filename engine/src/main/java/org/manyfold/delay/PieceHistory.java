package org.manyfold.delay;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.manyfold.crossing.PieceRule;
import org.manyfold.expr.Expr;
import org.manyfold.input.Limits;
import org.manyfold.lower.CodegenContext;
import org.manyfold.lower.DelayedRead;
import org.manyfold.simd.LaneGroup;
import org.manyfold.simd.ScalarStep;

/**
 * The scheme's own interpolant of each step or piece. A piece ends where a delay reads a kink,
 * which keeps the order of the scheme (Bellen and Zennaro 2003, Numerical Methods for Delay
 * Differential Equations).
 */
public final class PieceHistory extends History implements PieceRule {
  /** In one step. Many different lags would else multiply their kinks without end. */
  private static final int MOST_KINKS = 16;

  /** A kink is sought again after each piece that an event cuts off before it. */
  private static final int MOST_CUTS = 1000;

  /** Of the run. A lag that vanishes does not take the adaptive steps down with it. */
  private static final double SHORTEST_PIECE = 1e-7;

  /** A lag may have shrunk a little since it limited a piece. */
  private static final double OVERSHOOT = 1.001;

  private final int coefficients;

  /** A kink of this order or above costs the scheme nothing. */
  private final int harmless;

  private final boolean adaptive;
  private final double shortestPiece;

  /** The number of the first time of each node, among all that are read. */
  private final Map<Expr, Integer> slots = new HashMap<>();

  private int times;

  PieceHistory(CodegenContext context) {
    super(context);
    coefficients = coefficients(context.model());
    harmless = context.model().scheme().order() - 1;
    adaptive = context.model().scheme().isAdaptive();
    shortestPiece = SHORTEST_PIECE * step * (double) context.timeGrid().steps();
    context.layout().attach(() -> new LanePast.Store(context.layout().lanes(), () -> blank(0)));
  }

  private LanePast blank(int pieces) {
    return new LanePast(new PiecewisePath(elements, coefficients, pieces), elements, times);
  }

  private static LanePast past(LaneGroup group, int lane) {
    return ((LanePast.Store) group.store()).lanes[group.inStore(lane)];
  }

  @Override
  void reset(LaneGroup group) {
    for (int lane = 0; lane < group.live(); lane++) {
      LanePast past = blank(stepsKept(group.get(horizon, 0, lane)) + MOST_KINKS);
      for (int element = 0; element < elements; element++) {
        past.initial[element] = group.get(handed, element, lane);
      }
      addKink(past, 0, context.model().delays().histories().isEmpty() ? 1 : 0);
      ((LanePast.Store) group.store()).lanes[lane] = past;
    }
  }

  private void addKink(LanePast past, double time, int order) {
    if (order < harmless) {
      past.kinks.add(time, order);
    }
  }

  @Override
  void rescale(LaneGroup group, int lane, int from, double factor) {
    LanePast past = past(group, lane);
    past.path.rescale(from, factor);
    for (int element = from; element < elements; element++) {
      past.initial[element] *= factor;
    }
  }

  @Override
  public void beginStep(LaneGroup group, int lane) {
    LanePast past = past(group, lane);
    past.cuts = 0;
    past.kinksMet = 0;
    past.cutAt = NEVER;
  }

  @Override
  public double latestEnd(LaneGroup group, int lane, double start) {
    return adaptive ? start + Math.max(past(group, lane).shortestLag, shortestPiece) : NEVER;
  }

  @Override
  public void open(LaneGroup group, int lane, double start) {
    LanePast past = past(group, lane);
    double earliest = start - group.get(horizon, 0, lane) - 2 * slack(start);
    past.path.keepBetween(earliest - (adaptive ? 0 : step), start);
    past.kinks.forgetBefore(earliest);
    past.kinksMet += Math.abs(start - past.cutAt) <= slack(start) ? 1 : 0;
    past.cutAt = past.cutAt <= start + slack(start) ? NEVER : past.cutAt;
    past.opened = start;
    past.cut = NEVER;
    Arrays.fill(past.readAtOpening, Double.NaN);
    past.shortestAtOpening = Double.POSITIVE_INFINITY;
  }

  @Override
  public double close(LaneGroup group, int lane, double start, double end) {
    LanePast past = past(group, lane);
    past.opened = Double.NaN;
    if (past.path.size() > Limits.HISTORY_VALUES) {
      return Double.NaN;
    }
    past.path.add(start, end - start, group.reals, group.index(handed, 0) + lane, group.stride());
    past.shortestLag = past.shortestAtOpening;
    if (past.cut < end && past.cuts++ < MOST_CUTS) {
      past.cutAt = past.cut;
      return past.cut;
    }
    double latest = latestEnd(group, lane, start);
    return end - start > OVERSHOOT * (latest - start) ? latest : NEVER;
  }

  @Override
  public void jumped(LaneGroup group, int lane, double time) {
    addKink(past(group, lane), time, 0);
  }

  @Override
  public ScalarStep reader(DelayedRead read) {
    ReadPlan plan = new ReadPlan(this, read);
    int slot = slots.computeIfAbsent(read.node(), unused -> times);
    times = Math.max(times, slot + plan.results.length);
    return (kernel, group, parity) -> {
      for (int time = 0; time < plan.results.length; time++) {
        readAll(plan, group, time, slot + time, parity);
      }
    };
  }

  /** Most reads lie well back on a smooth path, and need none of the care of the others. */
  private void readAll(ReadPlan plan, LaneGroup group, int time, int slot, int parity) {
    LanePast[] pasts = ((LanePast.Store) group.store()).lanes;
    double[] reals = group.reals;
    int nows = group.index(plan.read.now(), 0);
    int thens = group.index(plan.read.times().buffer(), time);
    int results = group.index(plan.read.result().buffer(), 0);
    int early = group.index(plan.read.early().buffer(), time);
    for (int lane = 0; lane < group.live(); lane++) {
      LanePast past = pasts[group.inStore(lane)];
      double then = reals[thens + lane];
      if (plan.constantLag
          && past.kinks.isEmpty()
          && then > step
          && reals[nows + lane] - then > 2 * step) {
        long piece = past.path.find(then + slack(then), past.guesses[slot]);
        past.guesses[slot] = piece;
        reals[early + lane] = 0;
        for (int result : plan.results[time]) {
          reals[results + result * group.stride() + lane] =
              past.path.value(piece, plan.elements[result], then, plan.slope);
        }
      } else {
        read(plan, group, lane, time, slot, parity);
      }
    }
  }

  private void read(ReadPlan plan, LaneGroup group, int lane, int time, int slot, int parity) {
    LanePast past = past(group, lane);
    double now = group.get(plan.read.now(), 0, lane);
    double then = group.get(plan.read.times().buffer(), time, lane);
    double slack = slack(now);
    boolean lost =
        !plan.constantLag && isOutOfRange(now - then, group.get(horizon, 0, lane), slack);
    boolean underWay = now > past.opened;
    if (now == past.opened) {
      noteOpening(past, slot, then);
      for (int result : plan.results[time]) {
        past.atOpening[plan.elements[result]] = plan.present(group, result, lane, parity);
      }
    } else if (underWay
        && !past.kinks.isEmpty()
        && past.kinksMet <= MOST_KINKS
        && now - then > slack) {
      past.cut =
          Math.min(
              past.cut,
              past.opened
                  + (now - past.opened)
                      * past.kinks.firstBetween(past.readAtOpening[slot], then, slack));
    }
    // A read that has moved up to a jump within this piece has seen only what came before it.
    double side = underWay && then > past.readAtOpening[slot] ? then - slack : then + slack;
    boolean immediate = now - then <= slack;
    boolean early = !lost && !immediate && (side < 0 || (past.path.isEmpty() && !underWay));
    plan.flagEarly(group, time, lane, early);
    boolean withinPiece = underWay && (immediate || side > past.opened);
    long piece = past.path.isEmpty() ? 0 : past.path.find(side, past.guesses[slot]);
    past.guesses[slot] = piece;
    for (int result : plan.results[time]) {
      int element = plan.elements[result];
      double value;
      if (lost || early) {
        value = lost ? Double.NaN : plan.slope ? 0 : past.initial[element];
      } else if (withinPiece || immediate || past.path.isEmpty()) {
        double present = plan.present(group, result, lane, parity);
        double slope = withinPiece ? (present - past.atOpening[element]) / (now - past.opened) : 0;
        value = plan.slope ? slope : present - slope * (now - then);
      } else {
        value = past.path.value(piece, element, then, plan.slope);
      }
      plan.set(group, result, lane, value);
    }
  }

  private void noteOpening(LanePast past, int slot, double then) {
    double slack = slack(past.opened);
    past.readAtOpening[slot] = then;
    if (past.opened - then > slack) {
      past.shortestAtOpening = Math.min(past.shortestAtOpening, past.opened - then);
    }
    addKink(past, past.opened, past.kinks.orderAt(then, slack, harmless) + 1);
  }
}
