package org.manyfold.model;

import static org.manyfold.expr.Algebra.add;
import static org.manyfold.expr.Algebra.choose;
import static org.manyfold.expr.Algebra.divide;
import static org.manyfold.expr.Algebra.multiply;
import static org.manyfold.expr.Algebra.negate;
import static org.manyfold.expr.Algebra.subtract;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.manyfold.expr.DataSeries;
import org.manyfold.expr.Expr;
import org.manyfold.expr.MathFunction;
import org.manyfold.expr.Op;
import org.manyfold.expr.Rewriter;

/**
 * The times at which a forcing switches, bends or peaks. A step that ends at each of them cannot
 * pass over a pulse.
 */
public final class Breakpoints {

  private static final Set<Op> ARITHMETIC =
      Set.of(Op.ADD, Op.SUBTRACT, Op.NEGATE, Op.MULTIPLY, Op.DIVIDE, Op.SUM);

  private final Model model;
  private final Set<Expr> waits = new LinkedHashSet<>();
  private final Set<Expr> frequencies = new LinkedHashSet<>();
  private final Set<List<Object>> visited = new HashSet<>();

  private Breakpoints(Model model) {
    this.model = model;
  }

  /**
   * The time to the next breakpoint of each part of a rate, by the part's present slope. One that
   * is not positive, or not a number, means that none is in sight.
   *
   * @param waves whether a plain sine counts, which error control follows by itself
   */
  public static List<Expr> waits(Model model, Expr rate, boolean waves) {
    Breakpoints breakpoints = new Breakpoints(model);
    breakpoints.visit(rate, waves);
    return List.copyOf(breakpoints.waits);
  }

  /** Breakpoints per unit of time, of each part that repeats. A sine has four in a period. */
  public static List<Expr> frequencies(Model model, Expr rate) {
    Breakpoints breakpoints = new Breakpoints(model);
    breakpoints.visit(rate, true);
    return List.copyOf(breakpoints.frequencies);
  }

  /** A rate with its plain sines held at 1. */
  public static Expr withoutWaves(Expr rate) {
    return Rewriter.rewrite(
        rate,
        node ->
            node.calls(MathFunction.Shape.WAVE)
                ? Expr.ONE
                : ARITHMETIC.contains(node.op()) ? null : node);
  }

  private void visit(Expr e, boolean waves) {
    if (e.isConstant() || !visited.add(List.of(e, waves))) {
      return;
    }
    if (!e.args().isEmpty() && isKnownInTime(e)) {
      addOwn(e, waves);
    }
    e.args().forEach(arg -> visit(arg, waves || !ARITHMETIC.contains(e.op())));
  }

  /** A state with a constant rate is a clock, or a parameter that was drawn. */
  private boolean isKnownInTime(Expr e) {
    return !e.contains(Op.WHITE)
        && !e.contains(Op.COLOURED)
        && !e.contains(Op.DRAW)
        && !e.contains(Op.DELAYED)
        && !e.containsAny(Op.SPATIAL)
        && e.find(Op.STATE).stream()
            .allMatch(state -> model.variable(state.name()).rate().isConstant());
  }

  private void addOwn(Expr e, boolean waves) {
    Expr a = e.arg(0);
    switch (e.op()) {
      case LESS, AT_MOST, MIN, MAX -> addZero(subtract(a, e.arg(1)));
      case ABS, SIGN -> addZero(a);
      case FLOOR -> addWhole(a);
      case MOD -> addWhole(divide(a, e.arg(1)));
      case FUNCTION -> {
        if (e.calls(MathFunction.Shape.WAVE) && waves) {
          addWhole(multiply(2 / Math.PI, a));
        }
        if (e.calls(MathFunction.Shape.FRONT)) {
          e.args().stream().filter(this::isStraight).forEach(this::addZero);
        }
      }
      case LOOKUP -> {
        if (!slope(a).is(0)) {
          waits.add(divide(e.series().at(a, DataSeries.Part.GAP), slope(a)));
        }
      }
      case POWER -> addZero(isStraight(a) ? a : Expr.ZERO);
      case MULTIPLY -> addZero(a.equals(e.arg(1)) && isStraight(a) ? a : Expr.ZERO);
      default -> {}
    }
  }

  private boolean isStraight(Expr e) {
    return slope(slope(e)).is(0);
  }

  private Expr slope(Expr e) {
    return model.change(e);
  }

  private void addZero(Expr e) {
    if (!slope(e).is(0)) {
      waits.add(divide(negate(e), slope(e)));
    }
  }

  private void addWhole(Expr e) {
    Expr slope = slope(e);
    if (!slope.is(0)) {
      Expr rising = choose(Expr.of(Op.LESS, slope, Expr.ZERO), negate(e), e);
      Expr left = subtract(add(Expr.of(Op.FLOOR, rising), Expr.ONE), rising);
      waits.add(divide(left, Expr.of(Op.ABS, slope)));
      frequencies.add(Expr.of(Op.ABS, slope));
    }
  }
}
