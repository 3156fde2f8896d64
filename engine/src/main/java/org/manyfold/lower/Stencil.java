package org.manyfold.lower;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Expr;
import org.manyfold.model.Space;
import org.manyfold.simd.Subscript;
import org.manyfold.simd.Value;

/** Second-order differences and interpolation on the grid. */
final class Stencil {
  /** A field with its ghost cells filled, and a position in it. */
  record Patch(Field field, List<Subscript> centre) {
    Value load(ElementEmitter at, Space.Axis axis, int shift) {
      List<Subscript> moved = new ArrayList<>(centre);
      int d = field.domain().indexOf(axis.variable());
      moved.set(d, moved.get(d).plus(shift));
      return at.nest().load(field.at(moved));
    }
  }

  private Stencil() {}

  private static List<Space.Axis> axes(ElementEmitter at) {
    return at.builder.context.model().space().axes();
  }

  static Value laplacian(ElementEmitter at, Expr e) {
    Patch patch = at.builder.patch(at, e);
    Value sum = null;
    for (Space.Axis axis : axes(at)) {
      Value neighbours = patch.load(at, axis, -1).plus(patch.load(at, axis, 1));
      Value difference = patch.load(at, axis, 0).fma(-2, neighbours);
      Value term =
          difference.times(at.value(Algebra.divide(Expr.ONE, Algebra.square(axis.step()))));
      sum = sum == null ? term : sum.plus(term);
    }
    return requireNonNull(sum);
  }

  static Value gradient(ElementEmitter at, Expr e) {
    Patch patch = at.builder.patch(at, e);
    Space.Axis axis = axes(at).get((int) e.value());
    return patch
        .load(at, axis, 1)
        .minus(patch.load(at, axis, -1))
        .times(at.value(Algebra.divide(Expr.number(0.5), axis.step())));
  }

  static Value neighbour(ElementEmitter at, Expr e) {
    return at.builder.patch(at, e).load(at, axes(at).get((int) e.value()), Space.shift(e));
  }

  static Value probe(ElementEmitter at, Expr e) {
    return interpolate(at, e, 0);
  }

  private static Value interpolate(ElementEmitter at, Expr probe, int number) {
    if (number == axes(at).size()) {
      Patch patch = at.builder.patch(at, probe);
      return at.nest().load(patch.field().at(patch.centre()));
    }
    CodegenContext context = at.builder.context;
    Space.Axis axis = axes(at).get(number);
    double cell =
        context.point().value(probe.arg(2 + number)) / context.point().value(axis.step())
            - (context.model().space().nodes() ? 0 : 0.5);
    int below = (int) Math.floor(cell + 1e-9);
    Value low = interpolate(at.with(axis.variable(), Subscript.at(below)), probe, number + 1);
    if (cell - below < 1e-9) {
      return low;
    }
    Value high = interpolate(at.with(axis.variable(), Subscript.at(below + 1)), probe, number + 1);
    return high.minus(low).fma(cell - below, low);
  }
}
