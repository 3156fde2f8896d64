package org.manyfold.frontend;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Expr;
import org.manyfold.expr.MathFunctions;
import org.manyfold.expr.Op;
import org.manyfold.expr.Rewriter;
import org.manyfold.input.InputException;
import org.manyfold.input.Numbers;
import org.manyfold.input.Words;
import org.manyfold.model.Fluxes;
import org.manyfold.model.Space;

/** The functions that look across cells. */
final class SpaceFunctions {
  private SpaceFunctions() {}

  static void addTo(Map<String, Function<FunctionCall, Expr>> functions) {
    functions.put("laplacian", call -> stencil(call, Op.LAPLACIAN, 0, field(call.takes("field"))));
    functions.put("gradient", SpaceFunctions::gradient);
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

  private static Expr deviation(Expr field) {
    Expr departure = Expr.of(Op.SUBTRACT, field, Expr.of(Op.SPACE_MEAN, field));
    return MathFunctions.SQRT.of(Expr.of(Op.SPACE_MEAN, Algebra.square(departure)));
  }

  private static Expr gradient(FunctionCall call) {
    Expr field = field(call.takes("field", "axis?"));
    List<String> axes = call.context.space.axes().stream().map(Space.Axis::name).toList();
    if (call.has("axis")) {
      String name = call.syntax("axis").canonical();
      if (!axes.contains(name)) {
        throw call.error(Words.quote(name) + " is not an axis. " + Words.suggest(name, axes));
      }
      return stencil(call, Op.GRADIENT, axes.indexOf(name), field);
    }
    Expr first = stencil(call, Op.GRADIENT, 0, field);
    return axes.size() == 1
        ? first
        : MathFunctions.SQRT.of(
            Algebra.add(
                Algebra.square(first), Algebra.square(stencil(call, Op.GRADIENT, 1, field))));
  }

  private static Expr stencil(FunctionCall call, Op op, int axis, Expr field) {
    Space space = call.context.space;
    Expr boundary = boundaryValue(call.context, field);
    if (space.boundary() == Space.Boundary.FIXED && boundary.equals(Expr.NULL)) {
      throw call.error(
          call.name()
              + " needs the value of its argument on the fixed boundary. List each state of the"
              + " argument under space.boundary.fixed, and keep time, noise and other spatial"
              + " functions out of it.");
    }
    Expr stencil = space.stencil(op, axis, field, boundary);
    boolean mirrored =
        space.boundary() == Space.Boundary.NO_FLUX
            || space.boundary() == Space.Boundary.ZERO_GRADIENT;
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
    if (context.space.boundary() != Space.Boundary.FIXED) {
      return Expr.NULL;
    }
    Expr value =
        Rewriter.rewrite(
            field,
            node -> {
              UnaryOperator<Expr> fixed =
                  node.op() == Op.STATE ? context.boundaries.get(node.name()) : null;
              return fixed == null ? null : fixed.apply(node);
            });
    return value.isConstant() ? value : Expr.NULL;
  }
}
