package org.manyfold.frontend;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Expr;
import org.manyfold.expr.MathFunctions;
import org.manyfold.expr.Op;
import org.manyfold.expr.Rewriter;
import org.manyfold.input.InputException;
import org.manyfold.input.Numbers;
import org.manyfold.input.Words;
import org.manyfold.model.Delays;
import org.manyfold.model.Fluxes;
import org.manyfold.model.Space;
import org.manyfold.model.Transport;

/** The functions that look across cells. */
final class SpaceFunctions {
  private SpaceFunctions() {}

  static void addTo(Map<String, Function<FunctionCall, Expr>> functions) {
    functions.put(
        "laplacian", call -> stencil(call, Op.LAPLACIAN, 0, bounded(call.takes("field"))));
    functions.put("gradient", SpaceFunctions::gradient);
    functions.put(
        "diffusion",
        call -> transport(call).diffusion(carried(call.takes("field", "D")), call.value("D")));
    functions.put("advection", SpaceFunctions::advection);
    for (Op op : List.of(Op.SPACE_MEAN, Op.SPACE_MIN, Op.SPACE_MAX)) {
      functions.put(op.word(), call -> Expr.of(op, field(call.takes("field"))));
    }
    functions.put("space_sd", call -> deviation(field(call.takes("field"))));
    functions.put("probe", SpaceFunctions::probe);
  }

  private static Expr field(FunctionCall call) {
    if (call.context.space.axes().isEmpty()) {
      throw call.context.incomplete
          ? InputException.consequence()
          : call.error(
              call.name()
                  + " needs a model with space. Add model.space, as in {axes: {x: {length: 100,"
                  + " step: 1}}}.");
    }
    return call.value("field");
  }

  private static Transport transport(FunctionCall call) {
    return new Transport(call.context.space, e -> boundaryValue(call.context, e));
  }

  private static Expr advection(FunctionCall call) {
    List<String> speeds =
        call.context.space.axes().stream().map(axis -> "v" + axis.name()).toList();
    Expr field =
        carried(
            speeds.isEmpty()
                ? call
                : call.takes(
                    Stream.concat(Stream.of("field"), speeds.stream()).toArray(String[]::new)));
    List<Expr> velocity = speeds.stream().map(call::value).toList();
    Expr term = transport(call).advection(field, velocity);
    call.context.advections.add(new AdvectionTerm(term, field, velocity, call.location()));
    return term;
  }

  private static Expr carried(FunctionCall call) {
    Expr field = bounded(call);
    if (field.isConstant() && !field.contains(Op.AXIS)) {
      throw call.error(
          "the first argument of "
              + call.name()
              + " is the field that moves, and this is a constant. Put the field first.");
    }
    return field;
  }

  private static Expr deviation(Expr field) {
    Expr departure = Expr.of(Op.SUBTRACT, field, Expr.of(Op.SPACE_MEAN, field));
    return MathFunctions.SQRT.of(Expr.of(Op.SPACE_MEAN, Algebra.square(departure)));
  }

  private static Expr gradient(FunctionCall call) {
    Expr field = bounded(call.takes("field", "axis?"));
    List<String> axes = call.context.space.axes().stream().map(Space.Axis::name).toList();
    if (call.has("axis")) {
      String name = call.syntax("axis").canonical();
      if (!axes.contains(name)) {
        throw call.error(Words.quote(name) + " is not an axis. " + Words.suggest(name, axes));
      }
      return stencil(call, Op.GRADIENT, axes.indexOf(name), field);
    }
    List<Expr> parts =
        IntStream.range(0, axes.size())
            .mapToObj(axis -> stencil(call, Op.GRADIENT, axis, field))
            .toList();
    return axes.size() == 1
        ? parts.get(0)
        : MathFunctions.SQRT.of(
            parts.stream().map(Algebra::square).reduce(Expr.ZERO, Algebra::add));
  }

  /** The field of an operator that reaches beyond the boundary. */
  private static Expr bounded(FunctionCall call) {
    Expr field = field(call);
    if (call.context.space.has(Space.Boundary.FIXED)
        && boundaryValue(call.context, field).equals(Expr.NULL)) {
      throw call.context.incomplete
          ? InputException.consequence()
          : call.error(
              call.name()
                  + " needs the value of its argument on the fixed boundary. List each state of the"
                  + " argument under space.boundary.fixed, on every fixed side, and keep noise and"
                  + " other spatial functions out of it.");
    }
    return field;
  }

  private static Expr stencil(FunctionCall call, Op op, int axis, Expr field) {
    Space space = call.context.space;
    Expr stencil = space.stencil(op, axis, field, boundaryValue(call.context, field));
    boolean mirrored =
        Stream.of(Space.Boundary.NO_FLUX, Space.Boundary.ZERO_GRADIENT, Space.Boundary.OUTFLOW)
            .anyMatch(space.axes().get(axis)::has);
    return op == Op.GRADIENT && mirrored ? Fluxes.markIfOdd(stencil) : stencil;
  }

  private static Expr probe(FunctionCall call) {
    List<Space.Axis> axes = call.context.space.axes();
    Expr field =
        field(
            axes.isEmpty()
                ? call
                : call.takes(
                    Stream.concat(Stream.of("field"), axes.stream().map(Space.Axis::name))
                        .toArray(String[]::new)));
    List<Expr> args = new ArrayList<>(List.of(field, boundaryValue(call.context, field)));
    for (Space.Axis axis : axes) {
      Expr position = call.constant(axis.name());
      call.context.requirements.markStructural(position);
      call.context.requirements.add(
          call.location(),
          List.of(position),
          point ->
              point.value(position) >= 0 && point.value(position) <= point.value(axis.length())
                  ? null
                  : axis.name()
                      + " = "
                      + Numbers.exact(point.value(position))
                      + " lies outside the axis. Probe between 0 and "
                      + Numbers.exact(point.value(axis.length()))
                      + ".");
      args.add(position);
    }
    return Expr.of(Op.PROBE, "", 0, args);
  }

  private static Expr boundaryValue(ReadContext context, Expr field) {
    if (!context.space.has(Space.Boundary.FIXED)) {
      return Expr.NULL;
    }
    Expr value =
        Rewriter.rewrite(
            field,
            node -> {
              UnaryOperator<Expr> fixed = context.boundaries.get(node.name());
              if (fixed != null && node.op() == Op.DELAYED) {
                return Rewriter.atTime(fixed.apply(Delays.state(node)), node.arg(0));
              }
              return fixed != null && node.op() == Op.STATE ? fixed.apply(node) : null;
            });
    return Op.DYNAMIC.stream().noneMatch(op -> op != Op.TIME && value.contains(op))
        ? value
        : Expr.NULL;
  }
}
