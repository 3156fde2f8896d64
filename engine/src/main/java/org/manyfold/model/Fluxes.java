package org.manyfold.model;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.manyfold.expr.Expr;
import org.manyfold.expr.LinearForm;
import org.manyfold.expr.MathFunction;
import org.manyfold.expr.Op;
import org.manyfold.expr.Rewriter;

/**
 * Finds the gradients whose argument is a flux. At a wall a field is mirrored as it is, and a flux
 * with its sign changed, so that nothing passes.
 */
public final class Fluxes {
  /**
   * What is wrong with diffusion by nested gradients on a rough field, and the same term without.
   */
  public static final String NESTING =
      "A gradient of a gradient skips the neighbouring cells, and so does not damp the shortest"
          + " waves. Write div(D grad u) as diffusion(u, D), which does, and conserves mass too.";

  private static final String MIRRORED = "of what changes sign in a mirror";
  private static final String CARRIED = "of a flux";

  /** What a mirror at the wall makes of an expression. */
  private enum Parity {
    EVEN,
    ODD,
    NEITHER
  }

  private Fluxes() {}

  public static boolean isMarked(Expr operator) {
    return operator.op() == Op.GRADIENT && !operator.name().isEmpty();
  }

  /** Whether the argument of a marked gradient is zero on such a boundary. */
  public static boolean vanishesAt(Expr gradient, Space.Boundary side) {
    return switch (side) {
      case NO_FLUX -> true;
      case ZERO_GRADIENT, OUTFLOW -> gradient.name().equals(MIRRORED);
      case PERIODIC, FIXED -> false;
    };
  }

  private static Expr marked(Expr gradient, String mark) {
    return Expr.of(Op.GRADIENT, mark, gradient.value(), gradient.args());
  }

  /** Marks a gradient whose argument changes its sign in the mirror, as another gradient does. */
  public static Expr markIfOdd(Expr gradient) {
    return parity(gradient.arg(0), gradient.value()) == Parity.ODD
        ? marked(gradient, MIRRORED)
        : gradient;
  }

  /** The terms of a rate that are a constant times a gradient. */
  public static Map<Expr, Expr> gradientTerms(Expr rate) {
    return LinearForm.splitConstantMultiple(rate, part -> part.op() == Op.GRADIENT).coefficients();
  }

  /** Whether a state diffuses by nested gradients alone. */
  public static boolean diffusesByGradients(Variable variable) {
    return !variable.rate().contains(Op.LAPLACIAN)
        && !variable.rate().contains(Op.NEIGHBOUR)
        && variable.diffusivity().is(0)
        && variable.rate().find(Op.GRADIENT).stream()
            .flatMap(
                outer ->
                    outer.arg(0).find(Op.GRADIENT).stream()
                        .filter(inner -> inner.value() == outer.value()))
            .anyMatch(inner -> inner.find(Op.STATE).contains(variable.reference()));
  }

  /**
   * Marks the terms of a state's equation that are in flux form, such as {@code -gradient(v*u)}.
   */
  public static Variable markTransport(Variable variable, Space space) {
    Set<Expr> terms = gradientTerms(variable.rate()).keySet();
    return variable.withRate(
        Rewriter.rewrite(
            variable.rate(),
            node ->
                terms.contains(node)
                        && !isMarked(node)
                        && space.axes().get((int) node.value()).has(Space.Boundary.NO_FLUX)
                        && !node.arg(0).equals(variable.written())
                        && carries(node.arg(0), variable)
                    ? marked(node, CARRIED)
                    : null));
  }

  /** Whether each term moves the state. A pressure does not, and it pushes against the wall. */
  private static boolean carries(Expr e, Variable variable) {
    Predicate<Expr> part = arg -> carries(arg, variable);
    return e.equals(variable.written())
        || e.is(0)
        || switch (e.op()) {
          case GRADIENT, WHITE, COLOURED -> true;
          case ADD, SUBTRACT -> e.args().stream().allMatch(part);
          case MULTIPLY, MIN -> e.args().stream().anyMatch(part);
          case NEGATE, DIVIDE, POWER, ABS, MAX -> part.test(e.arg(0));
          case FUNCTION ->
              e.calls(MathFunction.Shape.INCREASING)
                  && e.function().scalar().applyAsDouble(0, 0) == 0
                  && part.test(e.arg(0));
          case SUM -> part.test(e.arg(1));
          case IF -> part.test(e.arg(1)) && part.test(e.arg(2));
          default -> false;
        };
  }

  private static Parity parity(Expr e, double axis) {
    if (!e.contains(Op.GRADIENT) || e.free().stream().noneMatch(free -> free.op() == Op.AXIS)) {
      return Parity.EVEN;
    }
    List<Parity> parts = e.args().stream().map(arg -> parity(arg, axis)).toList();
    Parity first = parts.get(0);
    if (parts.contains(Parity.NEITHER)) {
      return Parity.NEITHER;
    }
    if (e.calls(MathFunction.Shape.ODD) || e.calls(MathFunction.Shape.EVEN)) {
      return e.calls(MathFunction.Shape.ODD) ? first : Parity.EVEN;
    }
    return switch (e.op()) {
      case GRADIENT -> product(first, e.value() == axis ? Parity.ODD : Parity.EVEN);
      case MULTIPLY, DIVIDE -> product(first, parts.get(1));
      case ADD, SUBTRACT -> first == parts.get(1) ? first : Parity.NEITHER;
      case NEGATE, LAPLACIAN, SIGN -> first;
      case ABS -> Parity.EVEN;
      case SUM -> parts.get(1);
      case IF ->
          first == Parity.EVEN && parts.get(1) == parts.get(2) ? parts.get(1) : Parity.NEITHER;
      case POWER -> {
        double odd = e.arg(1).op() == Op.NUMBER ? Math.abs(e.arg(1).value()) % 2 : Double.NaN;
        yield first == Parity.EVEN || odd == 1 ? first : odd == 0 ? Parity.EVEN : Parity.NEITHER;
      }
      default -> parts.contains(Parity.ODD) ? Parity.NEITHER : Parity.EVEN;
    };
  }

  private static Parity product(Parity a, Parity b) {
    return a == b ? Parity.EVEN : Parity.ODD;
  }
}
