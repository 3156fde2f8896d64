package org.manyfold.lower;

import java.util.List;
import java.util.function.IntFunction;
import org.manyfold.expr.Expr;
import org.manyfold.model.Space;
import org.manyfold.simd.Subscript;
import org.manyfold.simd.Value;

/**
 * Fills the cells beyond the ends of each axis so that the stencil obeys the boundary condition.
 */
final class GhostCells {
  private GhostCells() {}

  static void fill(LoopBuilder builder, Field field, Expr boundary) {
    List<Space.Axis> axes = builder.context.model().space().axes();
    for (Space.Axis axis : axes) {
      List<Expr> others =
          field.domain().stream().filter(variable -> !variable.equals(axis.variable())).toList();
      builder.before(
          others, builder.context.loops(others), at -> fillEnds(at, field, axis, boundary));
    }
    if (axes.size() == 2) {
      // Only a probe in a corner of the grid reads these.
      List<Expr> indices = field.domain().subList(0, field.domain().size() - 2);
      Expr across = axes.get(0).variable();
      builder.before(
          indices,
          builder.context.loops(indices),
          at -> {
            for (int ghost : new int[] {-1, builder.context.extent(across)}) {
              fillEnds(at.with(across, Subscript.at(ghost)), field, axes.get(1), boundary);
            }
          });
    }
  }

  /** For the gradient of a flux along one axis: its sum over the grid then vanishes. */
  static void close(LoopBuilder builder, Field field, Space.Axis axis) {
    List<Expr> others =
        field.domain().stream().filter(variable -> !variable.equals(axis.variable())).toList();
    int size = builder.context.extent(axis.variable());
    boolean nodes = builder.context.model().space().hasEdgeNodes();
    builder.before(
        others,
        builder.context.loops(others),
        at -> {
          IntFunction<ElementEmitter> inCell = cell -> at.with(axis.variable(), Subscript.at(cell));
          for (int outward : new int[] {-1, 1}) {
            int edge = outward < 0 ? 0 : size - 1;
            Value last = inCell.apply(edge).load(field);
            Value image = nodes ? last.fma(2, inCell.apply(edge - outward).load(field)) : last;
            inCell.apply(edge + outward).store(field, image.negate());
          }
        });
  }

  private static void fillEnds(ElementEmitter at, Field field, Space.Axis axis, Expr boundary) {
    Space space = at.builder.context.model().space();
    int size = at.builder.context.extent(axis.variable());
    IntFunction<ElementEmitter> inCell = cell -> at.with(axis.variable(), Subscript.at(cell));
    for (boolean upper : new boolean[] {false, true}) {
      int inward = space.hasEdgeNodes() ? 1 : 0;
      boolean fromUpperEnd = upper != (space.boundary() == Space.Boundary.PERIODIC);
      Value image = inCell.apply(fromUpperEnd ? size - 1 - inward : inward).load(field);
      if (!boundary.equals(Expr.NULL)) {
        image = at.value(space.onBoundary(boundary, axis, upper)).fma(2, image.negate());
      }
      inCell.apply(upper ? size : -1).store(field, image);
    }
  }
}
