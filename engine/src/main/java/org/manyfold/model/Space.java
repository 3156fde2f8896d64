package org.manyfold.model;

import static java.util.stream.Collectors.joining;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Evaluator;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.expr.Rewriter;
import org.manyfold.input.Numbers;
import org.manyfold.input.Words;

/** The axes of a model and its grid. A well-mixed model has no axes. */
public record Space(List<Axis> axes, boolean nodes) {
  public static final Space NONE = new Space(List.of(), false);

  /** What happens at one end of an axis. */
  public enum Boundary {
    NO_FLUX,
    /** Like no flux for diffusion, and open to what a flow carries. */
    ZERO_GRADIENT,
    /** The same, but a flow only leaves. */
    OUTFLOW,
    PERIODIC,
    FIXED
  }

  /** One axis, from 0 to its length. */
  public record Axis(String name, int number, Expr length, Expr step, Boundary low, Boundary high) {
    public Boundary side(boolean upper) {
      return upper ? high : low;
    }

    public boolean has(Boundary kind) {
      return low == kind || high == kind;
    }

    public boolean isPeriodic() {
      return low == Boundary.PERIODIC;
    }

    public Expr variable() {
      return Expr.of(Op.AXIS, name, number, List.of());
    }
  }

  public List<Expr> variables() {
    return axes.stream().map(Axis::variable).toList();
  }

  /** Whether the first and last grid points lie on the boundary, with half a cell each. */
  public boolean hasEdgeNodes(Axis axis) {
    return nodes && !axis.isPeriodic();
  }

  public boolean has(Boundary kind) {
    return axes.stream().anyMatch(axis -> axis.has(kind));
  }

  /** As in "no-flux", or side by side where they differ. */
  public String boundaries() {
    Function<Boundary, String> word = kind -> Words.fold(kind.name());
    return axes.stream().flatMap(axis -> Stream.of(axis.low(), axis.high())).distinct().count() <= 1
        ? word.apply(axes.isEmpty() ? Boundary.NO_FLUX : axes.get(0).low())
        : axes.stream()
            .map(
                axis ->
                    word.apply(axis.low())
                        + (axis.low() == axis.high() ? "" : " to " + word.apply(axis.high()))
                        + " ("
                        + axis.name()
                        + ")")
            .collect(joining(", "));
  }

  /** Whether a grid point is the first or the last of its axis. */
  public Expr isAtEnd(Axis axis, boolean upper) {
    return Expr.of(
        Op.EQUAL, axis.variable(), upper ? Algebra.subtract(size(axis), Expr.ONE) : Expr.ZERO);
  }

  /** Whether a grid point lies on a fixed boundary; zero if none does. */
  public Expr isFixedNode() {
    return axes.stream()
        .filter(this::hasEdgeNodes)
        .flatMap(
            axis ->
                Stream.of(false, true)
                    .filter(upper -> axis.side(upper) == Boundary.FIXED)
                    .map(upper -> isAtEnd(axis, upper)))
        .reduce((a, b) -> Expr.of(Op.OR, a, b))
        .orElse(Expr.ZERO);
  }

  /** The number of grid points along an axis. */
  public Expr size(Axis axis) {
    Expr ratio = Algebra.divide(axis.length(), axis.step());
    return Expr.of(Op.FLOOR, Algebra.add(ratio, Expr.number(hasEdgeNodes(axis) ? 1.5 : 0.5)));
  }

  /** The number of values that an index or an axis takes. */
  public int extent(Expr variable, Evaluator point) {
    return (int)
        point.value(
            variable.op() == Op.INDEX ? variable.arg(0) : size(axes.get((int) variable.value())));
  }

  /** The number of elements over some indices and axes. */
  public double elements(List<Expr> domain, Evaluator point) {
    return domain.stream()
        .mapToDouble(variable -> extent(variable, point))
        .reduce(1, (a, b) -> a * b);
  }

  /** A scope for each element of a domain, the last variable fastest. */
  public Stream<Evaluator> over(List<Expr> domain, Evaluator point) {
    Stream<Evaluator> scopes = Stream.of(point);
    for (Expr variable : domain) {
      int first = variable.op() == Op.INDEX ? 1 : 0;
      int extent = extent(variable, point);
      scopes =
          scopes.flatMap(
              outer -> IntStream.range(0, extent).mapToObj(i -> outer.with(variable, first + i)));
    }
    return scopes;
  }

  public Expr coordinate(Axis axis) {
    return Algebra.multiply(
        Algebra.add(axis.variable(), Expr.number(nodes ? 0 : 0.5)), axis.step());
  }

  /** Where each element of a domain of axes lies, along every axis; NaN along one that it lacks. */
  public List<double[]> coordinates(List<Expr> domain, Evaluator point) {
    List<Expr> along =
        axes.stream()
            .map(axis -> domain.contains(axis.variable()) ? coordinate(axis) : Expr.NULL)
            .toList();
    // To 14 digits, so that three steps of 0.1 can be looked up as 0.3.
    Map<Double, Double> tidy = new HashMap<>();
    DoubleUnaryOperator round =
        value ->
            tidy.computeIfAbsent(value, unused -> Double.parseDouble(Numbers.rounded(value, 14)));
    return over(domain, point)
        .map(cell -> along.stream().mapToDouble(cell::value).map(round).toArray())
        .toList();
  }

  /** The share of a full cell that a grid point stands for. */
  public Expr weight() {
    return axes.stream().map(this::weight).reduce(Expr.ONE, Algebra::multiply);
  }

  /** The same along one axis. */
  public Expr weight(Axis axis) {
    return hasEdgeNodes(axis)
        ? Algebra.choose(
            Expr.of(Op.OR, isAtEnd(axis, false), isAtEnd(axis, true)), Expr.number(0.5), Expr.ONE)
        : Expr.ONE;
  }

  public Expr cellVolume() {
    return axes.stream().map(Axis::step).reduce(weight(), Algebra::multiply);
  }

  /** An expression of coordinates, on the lower or the upper boundary of an axis. */
  public Expr onBoundary(Expr e, Axis axis, boolean upper) {
    return Rewriter.substitute(e, List.of(axis.variable()), List.of(edge(axis, upper)));
  }

  /** Where a boundary lies, counted in grid points. */
  private Expr edge(Axis axis, boolean upper) {
    Expr cells = upper ? Algebra.divide(axis.length(), axis.step()) : Expr.ZERO;
    return Algebra.subtract(cells, Expr.number(nodes ? 0 : 0.5));
  }

  /** Whether a position lies on one boundary, which the centre of a cell never does. */
  public Expr isOnBoundary(Axis axis, boolean upper) {
    return Expr.of(
        Op.LESS,
        Algebra.abs(Algebra.subtract(axis.variable(), edge(axis, upper))),
        Expr.number(0.25));
  }

  /** A field in the next cell along an axis, or in the one before. */
  public Expr neighbour(Axis axis, boolean upper, Expr field, Expr onBoundary) {
    return Expr.of(
        Op.NEIGHBOUR,
        upper ? "after" : "before",
        axis.number(),
        stencil(Op.NEIGHBOUR, 0, field, onBoundary).args());
  }

  /** Of a node that {@link #neighbour} made. */
  public static int shift(Expr neighbour) {
    return neighbour.name().equals("after") ? 1 : -1;
  }

  /** A Laplacian or a gradient, of a field that has some value on a fixed boundary. */
  public Expr stencil(Op op, int axis, Expr field, Expr onBoundary) {
    return Expr.of(
        op, "", axis, Stream.concat(Stream.of(field, onBoundary), variables().stream()).toList());
  }

  /** How fast diffusion of unit strength damps the shortest wave on the grid. */
  public Expr shortestWaveDecay() {
    return axes.stream()
        .map(axis -> Algebra.divide(Expr.number(4), Algebra.square(axis.step())))
        .reduce(Expr.ZERO, Algebra::add);
  }

  /** The largest value of a constant over its indices and cells. */
  public double largest(Expr constant, Evaluator point) {
    return over(constant.free(), point)
        .mapToDouble(element -> element.value(constant))
        .max()
        .orElse(0);
  }
}
