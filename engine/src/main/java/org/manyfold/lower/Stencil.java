package org.manyfold.lower;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Expr;
import org.manyfold.lanes.Subscript;
import org.manyfold.lanes.Value;
import org.manyfold.model.Space;

/** Second-order differences and interpolation on the grid. */
final class Stencil {
  /** A field with its ghost cells filled, and a position in it. */
  record Patch(Field field, List<Subscript> centre) {
    Value load(Site site, Space.Axis axis, int shift) {
      List<Subscript> moved = new ArrayList<>(centre);
      int d = field.domain().indexOf(axis.variable());
      moved.set(d, moved.get(d).plus(shift));
      return site.pass().load(field.at(moved));
    }
  }

  private Stencil() {}

  private static List<Space.Axis> axes(Site site) {
    return site.stage.build.model().space().axes();
  }

  static Value laplacian(Site site, Expr e) {
    Patch patch = site.stage.patch(site, e);
    Value sum = null;
    for (Space.Axis axis : axes(site)) {
      Value neighbours = patch.load(site, axis, -1).plus(patch.load(site, axis, 1));
      Value difference = patch.load(site, axis, 0).fma(-2, neighbours);
      Value term =
          difference.times(site.value(Algebra.divide(Expr.ONE, Algebra.square(axis.step()))));
      sum = sum == null ? term : sum.plus(term);
    }
    return requireNonNull(sum);
  }

  static Value gradient(Site site, Expr e) {
    Patch patch = site.stage.patch(site, e);
    Space.Axis axis = axes(site).get((int) e.value());
    return patch
        .load(site, axis, 1)
        .minus(patch.load(site, axis, -1))
        .times(site.value(Algebra.divide(Expr.number(0.5), axis.step())));
  }

  static Value probe(Site site, Expr e) {
    return interpolate(site, e, 0);
  }

  private static Value interpolate(Site site, Expr probe, int number) {
    if (number == axes(site).size()) {
      Patch patch = site.stage.patch(site, probe);
      return site.pass().load(patch.field().at(patch.centre()));
    }
    Build build = site.stage.build;
    Space.Axis axis = axes(site).get(number);
    double cell =
        build.point().value(probe.arg(2 + number)) / build.point().value(axis.step())
            - (build.model().space().nodes() ? 0 : 0.5);
    int below = (int) Math.floor(cell + 1e-9);
    Value low = interpolate(site.with(axis.variable(), Subscript.at(below)), probe, number + 1);
    if (cell - below < 1e-9) {
      return low;
    }
    Value high =
        interpolate(site.with(axis.variable(), Subscript.at(below + 1)), probe, number + 1);
    return high.minus(low).fma(cell - below, low);
  }
}
