package org.manyfold.observe;

import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import org.manyfold.expr.Evaluator;
import org.manyfold.expr.Expr;
import org.manyfold.lower.CodegenContext;
import org.manyfold.model.Model;
import org.manyfold.model.Revision;
import org.manyfold.simd.Buffer;

/** Finds the shortest pattern of minima that repeats through the later half of a window. */
final class PeriodFinder implements ExtremumFinder.Listener, ObserverState {
  private static final int KEPT = 2048;
  private static final int FEWEST_REPEATS = 3;

  /** Minima are the same if they agree to this share of the signal's swing. */
  private static final double DEPTH_TOLERANCE = 1e-4;

  /** Periods are the same if they agree to this share. */
  private static final double PERIOD_TOLERANCE = 1e-3;

  /** A swing below this share of the level is rounding, or the error of the integration. */
  private static final double LEAST_SWING = 1e-6;

  private record Minimum(double position, double value, double doubt, double peakBefore) {}

  private final ExtremumFinder finder;
  private final Deque<Minimum> minima = new ArrayDeque<>();
  private final Model model;
  private double peak = Double.NEGATIVE_INFINITY;

  private PeriodFinder(CodegenContext context) {
    model = context.model();
    finder = new ExtremumFinder(model, this);
  }

  static WindowReductions.Total create(SampleHooks hooks, SampleHook hook, Expr e, boolean loops) {
    int notebook = hooks.newObserverState();
    Buffer probe = hook.probe(e);
    Supplier<PeriodFinder> fresh = () -> new PeriodFinder(hooks.context());
    hook.afterEach(
        (group, runs, n) -> {
          for (int lane = 0; lane < group.live(); lane++) {
            runs[lane]
                .observerState(notebook, PeriodFinder.class, fresh)
                .finder
                .add(group.get(probe, 0, lane));
          }
        });
    double interval = hooks.context().timeGrid().interval();
    return (group, lane, run, samples) ->
        run.observerState(notebook, PeriodFinder.class, fresh)
                .result(loops, samples, run.tally().point().scope())
            * (loops ? 1 : interval);
  }

  @Override
  public void found(boolean maximum, double position, double value, double doubt) {
    if (maximum) {
      peak = value;
      return;
    }
    minima.addLast(new Minimum(position, value, doubt, peak));
    if (minima.size() > KEPT) {
      minima.removeFirst();
    }
  }

  /** The number of loops, or the period in samples. */
  private double result(boolean wantLoops, long samples, Evaluator point) {
    List<Minimum> all = List.copyOf(minima);
    int last = all.size() - 1;
    for (int loops = 1; loops * FEWEST_REPEATS <= last; loops++) {
      int repeats = Math.max(FEWEST_REPEATS, last / 2 / loops);
      List<Minimum> span = all.subList(last - repeats * loops, last + 1);
      double period = (all.get(last).position() - span.get(0).position()) / repeats;
      boolean goesOn = samples - all.get(last).position() <= period + 4;
      if (goesOn && repeats(span, loops, period, point)) {
        return wantLoops ? loops : period;
      }
    }
    return Double.NaN;
  }

  /** Compares with the last round rather than the next one, so that a slow drift shows. */
  private boolean repeats(List<Minimum> span, int loops, double period, Evaluator point) {
    List<Minimum> round = span.subList(span.size() - loops, span.size());
    double top = round.stream().mapToDouble(Minimum::peakBefore).max().orElseThrow();
    double swing = top - round.stream().mapToDouble(Minimum::value).min().orElseThrow();
    if (!(swing > Math.max(100 * allowedError(top, point), LEAST_SWING * Math.abs(top)))) {
      return false;
    }
    for (int i = span.size() - loops - 1; i >= 0; i--) {
      Minimum early = span.get(i);
      Minimum late = round.get(Math.floorMod(i - span.size(), loops));
      double lag = span.get(i + loops).position() - early.position();
      if (Math.abs(early.value() - late.value())
              > DEPTH_TOLERANCE * swing + early.doubt() + late.doubt()
          || Math.abs(lag - period) > PERIOD_TOLERANCE * period + 0.5) {
        return false;
      }
    }
    return true;
  }

  /** What adaptive steps may leave of a signal of some size. */
  private double allowedError(double size, Evaluator point) {
    double tolerance = model.scheme().isAdaptive() ? point.value(model.tolerance().relative()) : 0;
    return !model.has(Revision.RELATIVE_TOLERANCE)
        ? tolerance
        : tolerance * Math.abs(size)
            + model.tolerance().absolute().values().stream()
                .mapToDouble(point::value)
                .min()
                .orElse(0);
  }

  @Override
  public void save(DataOutput out) throws IOException {
    finder.save(out);
    out.writeDouble(peak);
    out.writeInt(minima.size());
    for (Minimum minimum : minima) {
      out.writeDouble(minimum.position());
      out.writeDouble(minimum.value());
      out.writeDouble(minimum.doubt());
      out.writeDouble(minimum.peakBefore());
    }
  }

  @Override
  public void restore(ByteBuffer in) {
    finder.restore(in);
    peak = in.getDouble();
    for (int left = in.getInt(); left > 0; left--) {
      minima.add(new Minimum(in.getDouble(), in.getDouble(), in.getDouble(), in.getDouble()));
    }
  }
}
