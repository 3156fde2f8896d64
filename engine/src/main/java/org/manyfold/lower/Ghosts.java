package org.manyfold.lower;

import java.util.List;
import java.util.function.IntFunction;
import org.manyfold.expr.Expr;
import org.manyfold.lanes.Subscript;
import org.manyfold.lanes.Value;
import org.manyfold.model.Space;

/**
 * Fills the cells beyond the ends of each axis so that the stencil obeys the boundary condition.
 */
final class Ghosts {
  private Ghosts() {}

  static void fill(Stage stage, Field field, Expr boundary) {
    List<Space.Axis> axes = stage.build.model().space().axes();
    for (Space.Axis axis : axes) {
      List<Expr> others =
          field.domain().stream().filter(variable -> !variable.equals(axis.variable())).toList();
      stage.before(
          others, stage.build.loops(others), site -> fillEnds(site, field, axis, boundary));
    }
    if (axes.size() == 2) {
      // Only a probe in a corner of the grid reads these.
      List<Expr> indices = field.domain().subList(0, field.domain().size() - 2);
      Expr across = axes.get(0).variable();
      stage.before(
          indices,
          stage.build.loops(indices),
          site -> {
            for (int ghost : new int[] {-1, stage.build.extent(across)}) {
              fillEnds(site.with(across, Subscript.at(ghost)), field, axes.get(1), boundary);
            }
          });
    }
  }

  /** For the gradient of a flux along one axis: its sum over the grid then vanishes. */
  static void close(Stage stage, Field field, Space.Axis axis) {
    List<Expr> others =
        field.domain().stream().filter(variable -> !variable.equals(axis.variable())).toList();
    int size = stage.build.extent(axis.variable());
    boolean nodes = stage.build.model().space().hasEdgeNodes();
    stage.before(
        others,
        stage.build.loops(others),
        site -> {
          IntFunction<Site> at = cell -> site.with(axis.variable(), Subscript.at(cell));
          for (int outward : new int[] {-1, 1}) {
            int edge = outward < 0 ? 0 : size - 1;
            Value last = at.apply(edge).load(field);
            Value image = nodes ? last.fma(2, at.apply(edge - outward).load(field)) : last;
            at.apply(edge + outward).store(field, image.negate());
          }
        });
  }

  private static void fillEnds(Site site, Field field, Space.Axis axis, Expr boundary) {
    Space space = site.stage.build.model().space();
    int size = site.stage.build.extent(axis.variable());
    IntFunction<Site> at = cell -> site.with(axis.variable(), Subscript.at(cell));
    for (boolean upper : new boolean[] {false, true}) {
      int inward = space.hasEdgeNodes() ? 1 : 0;
      boolean fromUpperEnd = upper != (space.boundary() == Space.Boundary.PERIODIC);
      Value image = at.apply(fromUpperEnd ? size - 1 - inward : inward).load(field);
      if (!boundary.equals(Expr.NULL)) {
        image = site.value(space.onBoundary(boundary, axis, upper)).fma(2, image.negate());
      }
      at.apply(upper ? size : -1).store(field, image);
    }
  }
}
