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
  private static final int MOST_CUTS = 16;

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
      LanePast past =
          blank(
              (int)
                      Math.min(
                          group.get(horizon, 0, lane) / step, (double) context.timeGrid().steps())
                  + GridHistory.SPARE_ROWS
                  + MOST_CUTS);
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
    past(group, lane).cuts = 0;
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
    double latest = latestEnd(group, lane, start);
    return past.cut < end && past.cuts++ < MOST_CUTS
        ? past.cut
        : end - start > OVERSHOOT * (latest - start) ? latest : NEVER;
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
      for (int lane = 0; lane < group.live(); lane++) {
        for (int time = 0; time < plan.results.length; time++) {
          read(plan, group, lane, time, slot + time, parity);
        }
      }
    };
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
    } else if (underWay && !past.kinks.isEmpty() && now - then > slack) {
      past.cut =
          Math.min(
              past.cut,
              past.opened
                  + (now - past.opened)
                      * past.kinks.firstBetween(past.readAtOpening[slot], then, slack));
    }
    // At a jump, a piece that is under way has seen only what came before it.
    boolean forwards = !underWay || !(then < past.readAtOpening[slot]);
    double side = underWay == forwards ? then - slack : then + slack;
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
    if (!past.kinks.isEmpty()) {
      addKink(past, past.opened, past.kinks.orderAt(then, slack, harmless) + 1);
    }
  }
}
