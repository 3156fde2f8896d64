package org.manyfold.model;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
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

  /** Enough to open one of a dozen gates. */
  private static final int GATED_TRIALS = 1200;

  private static final int HALVINGS = 44;

  /** So many rounds of halving span the range of doubles. */
  private static final int ZOOMS = 26;

  private static final double ROUNDING = 1e-9;

  /** Across a bracket so much wider than the narrowest, a continuous function changes far more. */
  private static final double WIDER = 1e6;

  private final Expr whole;
  private final Predicate<Expr> moves;
  private final SplittableRandom random = new SplittableRandom(1);

  /** For each leaf that stands still in a gate, such as {@code k == 3}, the numbers there. */
  private final Map<Expr, List<Double>> gateLevels = new HashMap<>();

  private Discontinuities(Expr whole, Predicate<Expr> moves) {
    this.whole = whole;
    this.moves = moves;
    Stream.concat(Op.SWITCHES.stream().sorted(), Stream.of(Op.MIN, Op.MAX))
        .flatMap(op -> whole.find(op).stream())
        .filter(gate -> gate.find(Op.STATE).stream().noneMatch(moves))
        .forEach(this::addGate);
  }

  private void addGate(Expr gate) {
    for (Op kind : List.of(Op.SWEPT, Op.TIME, Op.INDEX, Op.AXIS, Op.STATE)) {
      for (Expr leaf : gate.find(kind)) {
        List<Double> levels =
            gateLevels.computeIfAbsent(leaf, unused -> new ArrayList<>(List.of(1.0)));
        gate.find(Op.NUMBER).forEach(number -> levels.add(number.value()));
      }
    }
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
    double least = wraps ? ROUNDING * Math.abs(line(1, false).at(0).value(whole)) : 0;
    for (int trial = 0; trial < TRIALS + (gateLevels.isEmpty() ? 0 : GATED_TRIALS); trial++) {
      double scale = trial % 2 == 0 ? 1 : StrictMath.pow(10, (trial % TRIALS - TRIALS / 2.0) / 2);
      Line line = line(scale, trial >= TRIALS);
      if (Math.abs(line.change(side, 0, 1)) > 0 && jumpsOn(line, side, least)) {
        return true;
      }
    }
    return false;
  }

  private boolean jumpsOn(Line line, Expr side, double least) {
    double low = line.lastBefore(side);
    double high = low + Line.NARROWEST;
    double reach = WIDER * Line.NARROWEST;
    double narrow = Math.abs(line.change(whole, low, high));
    return line.at(low - reach).value(side) == line.at(0).value(side)
        && !(narrow <= least)
        && narrow > ROUNDING * Math.abs(line.at(low).value(whole))
        && narrow > Math.abs(line.change(whole, low - reach, high + reach)) / 2
        && !(Math.abs(zoomed(line, side).change(whole, 0, 1)) < narrow / 2);
  }

  /** From far enough away, a steep front looks like a jump. */
  private static Line zoomed(Line start, Expr side) {
    Line line = start;
    for (int i = 0; i < ZOOMS; i++) {
      Line part = line.narrowestFrom(line.lastBefore(side));
      if (!(Math.abs(part.change(side, 0, 1)) > 0)) {
        break;
      }
      line = part;
    }
    return line;
  }

  /** A straight way through state space: where each leaf is at its two ends. */
  private record Line(Function<Expr, double[]> ends) {
    static final double NARROWEST = Math.scalb(1.0, -HALVINGS);

    static Line remembering(Function<Expr, double[]> ends) {
      Map<Expr, double[]> known = new HashMap<>();
      return new Line(leaf -> known.computeIfAbsent(leaf, ends));
    }

    private double of(Expr leaf, double position) {
      double[] end = ends.apply(leaf);
      return end[0] + position * (end[1] - end[0]);
    }

    Evaluator at(double position) {
      return (leaf, scope) -> of(leaf, position);
    }

    double change(Expr e, double from, double to) {
      return at(to).value(e) - at(from).value(e);
    }

    /** The start of a narrowest bracket across which a switch leaves its first side. */
    double lastBefore(Expr side) {
      double first = at(0).value(side);
      double low = 0;
      for (double width = 0.5; width >= NARROWEST; width /= 2) {
        low += at(low + width).value(side) == first ? width : 0;
      }
      return low;
    }

    Line narrowestFrom(double low) {
      return remembering(leaf -> new double[] {of(leaf, low), of(leaf, low + NARROWEST)});
    }
  }

  /** All leaves stand still on it but the states that move. */
  private Line line(double scale, boolean gated) {
    return Line.remembering(leaf -> ends(leaf, scale, gated));
  }

  private double[] ends(Expr leaf, double scale, boolean gated) {
    if (leaf.op() == Op.STATE && moves.test(leaf)) {
      return new double[] {scale * random.nextDouble(-1, 2), scale * random.nextDouble(-4, 8)};
    }
    List<Double> levels = gated ? gateLevels.get(leaf) : null;
    double value =
        levels != null
            ? near(levels.get(random.nextInt(levels.size())))
            : leaf.op() == Op.INDEX ? random.nextInt(1, 4) : random.nextDouble(0.1, 3);
    return new double[] {value, value};
  }

  /** On a level, on either side of it, or anywhere. */
  private double near(double level) {
    double[] choices = {
      level,
      level,
      -level,
      level / 2,
      2 * level,
      level - 1,
      StrictMath.pow(10, random.nextDouble(-9, 9))
    };
    return choices[random.nextInt(choices.length)];
  }
}
