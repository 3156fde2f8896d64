package org.manyfold.model;

import static org.manyfold.expr.Algebra.add;
import static org.manyfold.expr.Algebra.choose;
import static org.manyfold.expr.Algebra.divide;
import static org.manyfold.expr.Algebra.multiply;
import static org.manyfold.expr.Algebra.subtract;

import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.expr.Rewriter;

/** Diffusion and advection by finite volumes. What leaves a cell through a face enters the next. */
public final class Transport {
  private static final Set<Op> CELL_VALUES =
      Set.of(Op.STATE, Op.DELAYED, Op.WHITE, Op.COLOURED, Op.DRAW, Op.STORED);

  private final Space space;
  private final UnaryOperator<Expr> onFixedBoundary;

  /** With the value of an expression on a fixed boundary, or {@link Expr#NULL} if it has none. */
  public Transport(Space space, UnaryOperator<Expr> onFixedBoundary) {
    this.space = space;
    this.onFixedBoundary = onFixedBoundary;
  }

  /** div(D grad u). */
  public Expr diffusion(Expr field, Expr coefficient) {
    if (space.variables().stream().noneMatch(coefficient.free()::contains)) {
      return multiply(
          coefficient, space.stencil(Op.LAPLACIAN, 0, field, onFixedBoundary.apply(field)));
    }
    Expr sum = Expr.ZERO;
    for (Space.Axis axis : space.axes()) {
      Function<Boolean, Expr> inflow =
          upper ->
              multiply(
                  coefficientAtFace(coefficient, axis, upper),
                  subtract(next(field, axis, upper), field));
      sum =
          add(
              sum,
              divide(add(inflow.apply(false), inflow.apply(true)), Algebra.square(axis.step())));
    }
    return sum;
  }

  /**
   * The harmonic mean is exact between two layers, but would stall a front whose foot is at zero.
   */
  private Expr coefficientAtFace(Expr own, Space.Axis axis, boolean upper) {
    if (!isFormulaAlong(own, axis)) {
      Expr mean = multiply(0.5, add(own, next(own, axis, upper)));
      // On a fixed side that is the boundary's own value, and the flux crosses the half cell
      // between the two.
      return axis.side(upper) == Space.Boundary.FIXED
          ? choose(space.isAtEnd(axis, upper), multiply(0.5, add(own, mean)), mean)
          : mean;
    }
    Expr moved = add(axis.variable(), Expr.number(upper ? 1 : -1));
    Expr last = subtract(space.size(axis), Expr.ONE);
    Expr mirrored = Algebra.abs(subtract(axis.variable(), Expr.number(space.nodes() ? 1 : 0)));
    Expr beyond = axis.isPeriodic() ? (upper ? Expr.ZERO : last) : mirrored;
    Expr other = at(own, axis, choose(space.isAtEnd(axis, upper), beyond, moved));
    Expr product = multiply(own, other);
    return choose(
        Expr.of(Op.LESS, Expr.ZERO, product),
        divide(multiply(2, product), add(own, other)),
        Expr.ZERO);
  }

  /**
   * -div(v u), with the field taken upwind along a limited slope (van Leer 1977, J. Comput. Phys.
   * 23, 276).
   */
  public Expr advection(Expr field, List<Expr> velocity) {
    Expr sum = Expr.ZERO;
    for (Space.Axis axis : space.axes()) {
      Expr speed = velocity.get(axis.number());
      if (!speed.is(0)) {
        sum = add(sum, advection(field, speed, axis));
      }
    }
    return sum;
  }

  private Expr advection(Expr field, Expr speed, Space.Axis axis) {
    Expr half = halfSlope(field, speed, axis);
    Expr face =
        isFormulaAlong(speed, axis)
            ? at(speed, axis, add(axis.variable(), Expr.number(0.5)))
            : multiply(0.5, add(speed, next(speed, axis, true)));
    Expr out =
        upwind(
            face, add(field, half), space.neighbour(axis, true, subtract(field, half), Expr.NULL));
    Expr in = space.neighbour(axis, false, out, Expr.NULL);
    if (!axis.isPeriodic()) {
      in = choose(space.isAtEnd(axis, false), boundaryFlux(field, half, speed, axis, false), in);
      out = choose(space.isAtEnd(axis, true), boundaryFlux(field, half, speed, axis, true), out);
    }
    return divide(subtract(in, out), multiply(axis.step(), space.weight(axis)));
  }

  private static Expr upwind(Expr speed, Expr below, Expr above) {
    return multiply(speed, choose(Expr.of(Op.LESS, speed, Expr.ZERO), above, below));
  }

  /** From the centre of a cell to its upper face, by the monotonised central limiter. */
  private Expr halfSlope(Expr field, Expr speed, Space.Axis axis) {
    Expr back = subtract(field, next(field, axis, false));
    Expr ahead = subtract(next(field, axis, true), field);
    // What lies beyond a boundary says nothing of the flow that leaves through it.
    Expr a = choose(leaves(speed, axis, false), ahead, back);
    Expr b = choose(leaves(speed, axis, true), back, ahead);
    Expr central = multiply(0.25, add(a, b));
    Expr least = Expr.of(Op.MIN, Expr.of(Op.MIN, a, b), central);
    Expr most = Expr.of(Op.MAX, Expr.of(Op.MAX, a, b), central);
    return Expr.of(Op.MAX, least, Expr.of(Op.MIN, most, Expr.ZERO));
  }

  private Expr leaves(Expr speed, Space.Axis axis, boolean upper) {
    return axis.isPeriodic() || axis.side(upper) == Space.Boundary.NO_FLUX
        ? Expr.ZERO
        : Expr.of(
            Op.AND,
            space.isAtEnd(axis, upper),
            upper ? Expr.of(Op.LESS, Expr.ZERO, speed) : Expr.of(Op.LESS, speed, Expr.ZERO));
  }

  private Expr boundaryFlux(Expr field, Expr half, Expr speed, Space.Axis axis, boolean upper) {
    Space.Boundary side = axis.side(upper);
    if (side == Space.Boundary.NO_FLUX) {
      return Expr.ZERO;
    }
    Expr inside = space.nodes() ? field : upper ? add(field, half) : subtract(field, half);
    Expr outside =
        side == Space.Boundary.FIXED
            ? space.onBoundary(onFixedBoundary.apply(field), axis, upper)
            : side == Space.Boundary.OUTFLOW ? Expr.ZERO : field;
    if (isFormulaAlong(speed, axis)) {
      Expr through = space.onBoundary(speed, axis, upper);
      return upper ? upwind(through, inside, outside) : upwind(through, outside, inside);
    }
    // Each side moves at its own speed, so a boundary at rest does not dam what leaves.
    Expr beyond = space.nodes() ? speed : multiply(0.5, add(speed, next(speed, axis, upper)));
    return add(
        multiply(Expr.of(upper ? Op.MAX : Op.MIN, speed, Expr.ZERO), inside),
        multiply(Expr.of(upper ? Op.MIN : Op.MAX, beyond, Expr.ZERO), outside));
  }

  private Expr next(Expr field, Space.Axis axis, boolean upper) {
    return space.neighbour(axis, upper, field, onFixedBoundary.apply(field));
  }

  private static Expr at(Expr formula, Space.Axis axis, Expr position) {
    return Rewriter.substitute(formula, List.of(axis.variable()), List.of(position));
  }

  /**
   * Whether it has a value between the cells too, as it changes along the axis by the coordinate
   * alone.
   */
  private static boolean isFormulaAlong(Expr e, Space.Axis axis) {
    return Stream.concat(CELL_VALUES.stream(), Op.SPATIAL.stream())
            .flatMap(op -> e.find(op).stream())
            .noneMatch(part -> part.free().contains(axis.variable()))
        || !e.free().contains(axis.variable());
  }

  /** Whether a rate holds a term of {@link #advection}. */
  public static boolean isLimited(Expr rate) {
    return rate.find(Op.NEIGHBOUR).stream()
        .anyMatch(next -> next.arg(0).contains(Op.NEIGHBOUR) && next.arg(0).contains(Op.MIN));
  }
}
