package org.manyfold.model;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Evaluator;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.expr.Rewriter;
import org.manyfold.input.Numbers;

/** The axes of a model and its grid. A well-mixed model has no axes. */
public record Space(List<Axis> axes, Boundary boundary, boolean nodes) {
  public static final Space NONE = new Space(List.of(), Boundary.NO_FLUX, false);

  /** What happens at both ends of every axis. */
  public enum Boundary {
    NO_FLUX,
    /** Like no flux for diffusion, and open to what a flow carries. */
    ZERO_GRADIENT,
    PERIODIC,
    FIXED
  }

  /** One axis, from 0 to its length. */
  public record Axis(String name, int number, Expr length, Expr step) {
    public Expr variable() {
      return Expr.of(Op.AXIS, name, number, List.of());
    }
  }

  public List<Expr> variables() {
    return axes.stream().map(Axis::variable).toList();
  }

  /** Whether the first and last grid points lie on the boundary, with half a cell each. */
  public boolean hasEdgeNodes() {
    return nodes && boundary != Boundary.PERIODIC;
  }

  /** The number of grid points along an axis. */
  public Expr size(Axis axis) {
    Expr ratio = Algebra.divide(axis.length(), axis.step());
    return Expr.of(Op.FLOOR, Algebra.add(ratio, Expr.number(hasEdgeNodes() ? 1.5 : 0.5)));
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
    Expr weight = Expr.ONE;
    for (Axis axis : hasEdgeNodes() ? axes : List.<Axis>of()) {
      Expr last = Algebra.subtract(size(axis), Expr.ONE);
      Expr onEdge =
          Expr.of(
              Op.OR,
              Expr.of(Op.EQUAL, axis.variable(), Expr.ZERO),
              Expr.of(Op.EQUAL, axis.variable(), last));
      weight = Algebra.multiply(weight, Algebra.choose(onEdge, Expr.number(0.5), Expr.ONE));
    }
    return weight;
  }

  public Expr cellVolume() {
    return axes.stream().map(Axis::step).reduce(weight(), Algebra::multiply);
  }

  /** An expression of coordinates, on the lower or the upper boundary of an axis. */
  public Expr onBoundary(Expr e, Axis axis, boolean upper) {
    Expr cells = upper ? Algebra.divide(axis.length(), axis.step()) : Expr.ZERO;
    Expr position = Algebra.subtract(cells, Expr.number(nodes ? 0 : 0.5));
    return Rewriter.substitute(e, List.of(axis.variable()), List.of(position));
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
