package org.manyfold.lower;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.manyfold.expr.Expr;
import org.manyfold.model.Fluxes;
import org.manyfold.model.Space;
import org.manyfold.simd.Subscript;
import org.manyfold.simd.Value;

/**
 * Fills the cells beyond the ends of each axis so that the stencil obeys the boundary condition.
 */
final class GhostCells {
  private GhostCells() {}

  static void fill(LoopBuilder builder, Field field, Space.Axis axis, Expr boundary) {
    across(builder, field, List.of(axis), at -> fillEnds(at, field, axis, boundary));
  }

  /** Those beyond the ends of several axes, which only a probe reads. */
  static void fillCorners(LoopBuilder builder, Field field, Expr boundary) {
    List<Space.Axis> axes = builder.context.model().space().axes();
    for (Space.Axis axis : axes) {
      for (int subset = 1; subset < 1 << axis.number(); subset++) {
        int chosen = subset;
        List<Space.Axis> beyond =
            axes.stream().filter(other -> (chosen >> other.number() & 1) == 1).toList();
        across(
            builder,
            field,
            Stream.concat(beyond.stream(), Stream.of(axis)).toList(),
            at -> inGhosts(at, beyond).forEach(ghost -> fillEnds(ghost, field, axis, boundary)));
      }
    }
  }

  private static Stream<ElementEmitter> inGhosts(ElementEmitter at, List<Space.Axis> axes) {
    if (axes.isEmpty()) {
      return Stream.of(at);
    }
    Expr axis = axes.get(0).variable();
    return Stream.of(-1, at.builder.context.extent(axis))
        .flatMap(
            ghost -> inGhosts(at.with(axis, Subscript.at(ghost)), axes.subList(1, axes.size())));
  }

  /** For the gradient of a flux along one axis: nothing then passes a wall. */
  static void close(LoopBuilder builder, Field field, Expr gradient) {
    Space space = builder.context.model().space();
    Space.Axis axis = space.axes().get((int) gradient.value());
    int size = builder.context.extent(axis.variable());
    across(
        builder,
        field,
        List.of(axis),
        at -> {
          IntFunction<ElementEmitter> inCell = cell -> at.with(axis.variable(), Subscript.at(cell));
          fillEnds(at, field, axis, gradient.arg(1));
          for (int outward : new int[] {-1, 1}) {
            if (Fluxes.vanishesAt(gradient, axis.side(outward > 0))) {
              int edge = outward < 0 ? 0 : size - 1;
              Value last = inCell.apply(edge).load(field);
              Value image =
                  space.nodes() ? last.fma(2, inCell.apply(edge - outward).load(field)) : last;
              inCell.apply(edge + outward).store(field, image.negate());
            }
          }
        });
  }

  /** Loops over all of a field's domain but some axes. */
  private static void across(
      LoopBuilder builder, Field field, List<Space.Axis> left, Consumer<ElementEmitter> body) {
    List<Expr> others = new ArrayList<>(field.domain());
    left.forEach(axis -> others.remove(axis.variable()));
    builder.before(others, body);
  }

  private static void fillEnds(ElementEmitter at, Field field, Space.Axis axis, Expr boundary) {
    Space space = at.builder.context.model().space();
    int size = at.builder.context.extent(axis.variable());
    IntFunction<ElementEmitter> inCell = cell -> at.with(axis.variable(), Subscript.at(cell));
    for (boolean upper : new boolean[] {false, true}) {
      int inward = space.hasEdgeNodes(axis) ? 1 : 0;
      Value image =
          inCell.apply(upper != axis.isPeriodic() ? size - 1 - inward : inward).load(field);
      if (axis.side(upper) == Space.Boundary.FIXED && !boundary.equals(Expr.NULL)) {
        image = at.value(space.onBoundary(boundary, axis, upper)).fma(2, image.negate());
      }
      inCell.apply(upper ? size : -1).store(field, image);
    }
  }
}
