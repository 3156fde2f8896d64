package org.manyfold.model;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.function.Predicate;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Evaluator;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.expr.Rewriter;

/**
 * Tells a switch at which an expression jumps from one at which it only bends, as {@code if(x > 0,
 * x, 0)} does. That is an identity between functions, and is tested at random states.
 */
public final class Discontinuities {
  private static final int TRIALS = 60;
  private static final int HALVINGS = 44;
  private static final double ROUNDING = 1e-9;

  /** Across a bracket so much wider than the narrowest, a continuous function changes far more. */
  private static final double WIDER = 1e6;

  private final Expr whole;
  private final Predicate<Expr> moves;
  private final SplittableRandom random = new SplittableRandom(1);

  private Discontinuities(Expr whole, Predicate<Expr> moves) {
    this.whole = whole;
    this.moves = moves;
  }

  /**
   * A switch at which the expression jumps.
   *
   * @param moves picks the references to the states that may cross it
   */
  public static Optional<Expr> find(Expr e, Predicate<Expr> moves) {
    Discontinuities jumps = new Discontinuities(pointwise(e), moves);
    return Op.SWITCHES.stream()
        .sorted()
        .flatMap(op -> e.find(op).stream())
        .filter(node -> node.op() != Op.EQUAL && node.op() != Op.UNEQUAL)
        .filter(node -> node.find(Op.STATE).stream().anyMatch(moves))
        .filter(node -> jumps.jumpsAt(pointwise(side(node)), node.op() == Op.MOD))
        .findFirst();
  }

  /** What is constant between the jumps of a switch. */
  private static Expr side(Expr node) {
    return node.op() == Op.MOD ? Expr.of(Op.FLOOR, Algebra.divide(node.arg(0), node.arg(1))) : node;
  }

  /** One term of each sum and one cell of each field, with any number for a table's entry. */
  private static Expr pointwise(Expr e) {
    return Rewriter.rewrite(
        e,
        node -> {
          if (node.op() == Op.ELEMENT) {
            return Expr.named(Op.SWEPT, node.toString(), List.of());
          }
          return node.op() == Op.SUM
              ? pointwise(node.arg(1))
              : Op.SPATIAL.contains(node.op()) ? pointwise(node.arg(0)) : null;
        });
  }

  private boolean jumpsAt(Expr side, boolean wraps) {
    // Just below zero, mod rounds to its whole period however small the states are.
    double least = wraps ? ROUNDING * Math.abs(line(1).apply(0).value(whole)) : 0;
    for (int trial = 0; trial < TRIALS; trial++) {
      DoubleFunction<Evaluator> line =
          line(trial % 2 == 0 ? 1 : StrictMath.pow(10, (trial - TRIALS / 2.0) / 2));
      double low = 0;
      double high = 1;
      double first = line.apply(low).value(side);
      if (Math.abs(first - line.apply(high).value(side)) > 0) {
        for (int i = 0; i < HALVINGS; i++) {
          double middle = (low + high) / 2;
          boolean same = line.apply(middle).value(side) == first;
          low = same ? middle : low;
          high = same ? high : middle;
        }
        double reach = WIDER * (high - low);
        double at = line.apply(low).value(whole);
        double narrow = Math.abs(line.apply(high).value(whole) - at);
        double wide =
            Math.abs(line.apply(high + reach).value(whole) - line.apply(low - reach).value(whole));
        boolean alone = line.apply(low - reach).value(side) == first;
        if (alone && !(narrow <= least) && narrow > ROUNDING * Math.abs(at) && narrow > wide / 2) {
          return true;
        }
      }
    }
    return false;
  }

  /** A straight way through state space, along which all other leaves stand still. */
  private DoubleFunction<Evaluator> line(double scale) {
    Map<Expr, double[]> ends = new HashMap<>();
    return position ->
        (leaf, scope) -> {
          double[] end = ends.computeIfAbsent(leaf, unused -> ends(leaf, scale));
          return end[0] + position * (end[1] - end[0]);
        };
  }

  private double[] ends(Expr leaf, double scale) {
    if (leaf.op() == Op.STATE && moves.test(leaf)) {
      return new double[] {scale * random.nextDouble(-1, 2), scale * random.nextDouble(-4, 8)};
    }
    double value = leaf.op() == Op.INDEX ? random.nextInt(1, 4) : random.nextDouble(0.1, 3);
    return new double[] {value, value};
  }
}
