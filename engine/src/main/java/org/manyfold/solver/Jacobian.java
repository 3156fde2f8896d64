package org.manyfold.solver;

import java.util.Arrays;
import java.util.List;
import org.manyfold.expr.Expr;
import org.manyfold.linear.Elimination;
import org.manyfold.linear.JacobianPattern;
import org.manyfold.linear.LinearSystem;
import org.manyfold.lower.Bindings;
import org.manyfold.lower.CodegenContext;
import org.manyfold.lower.Field;
import org.manyfold.lower.LoopBuilder;
import org.manyfold.model.Model;
import org.manyfold.model.Variable;
import org.manyfold.simd.Buffer;
import org.manyfold.simd.LoopNest;
import org.manyfold.simd.Routine;
import org.manyfold.transform.Discretisation;

/** The symbolic Jacobian of the drifts in lanes, and the linear systems of a stiff scheme. */
final class Jacobian {
  final LinearSystem system;

  /** The entry on the diagonal for each element. */
  final StateVector diagonal;

  private final CodegenContext context;
  private final StateVector direction;
  private final StateVector product;
  private final int[] positions;

  Jacobian(CodegenContext context) {
    this.context = context;
    direction = new StateVector(context, "direction of %s");
    product = new StateVector(context, "change of the rate of %s");
    diagonal = new StateVector(context, "own slope of the rate of %s");
    positions =
        context.model().variables().stream()
            .flatMapToInt(
                variable -> {
                  Field field = direction.of(variable);
                  int first =
                      (field.buffer().element(0) - direction.all().element(0))
                          / context.layout().lanes();
                  return Arrays.stream(
                          context.positions(variable.domain(), variable.domain(), field))
                      .map(position -> first + position);
                })
            .toArray();
    system =
        new LinearSystem(
            context.program(),
            Elimination.of(context.model(), context.point()).orElseThrow(),
            positions,
            direction.all().size());
  }

  /** Adds its evaluation at some inputs, and the factors of {@code shift - J}. */
  void addFactoring(Routine routine, Bindings inputs, Buffer shift) {
    Model model = context.model();
    Buffer colour = context.layout().shared();
    Buffer colours =
        context.constants().table(List.of(), point -> colours(), direction.all().size());
    Routine multiply = context.program().newRoutine("multiplyJacobian");
    LoopBuilder builder = new LoopBuilder(context, multiply, inputs);
    StateComponent.each(
        builder,
        component -> {
          LoopNest nest = component.nest();
          component.set(
              direction,
              nest.load(colours.at(component.position()))
                  .ifEqual(nest.load(colour.at()), nest.constant(1), nest.constant(0)));
        });
    model
        .variables()
        .forEach(
            variable ->
                context.define(
                    JacobianPattern.direction(variable.reference()), direction.of(variable)));
    for (Variable variable : model.variables()) {
      Expr change = Discretisation.unlessFixed(model, variable, JacobianPattern.product(variable));
      builder.each(variable.domain(), at -> at.store(product.of(variable), at.value(change)));
    }
    builder.flush();
    system.addJacobian(routine, multiply, colour, product.all());
    system.addDiagonal(routine, diagonal.all());
    system.addFactoring(routine, shift);
  }

  private double[] colours() {
    double[] colours = new double[direction.all().size()];
    Arrays.fill(colours, -1);
    for (int unknown = 0; unknown < positions.length; unknown++) {
      colours[positions[unknown]] = system.colourOf(unknown);
    }
    return colours;
  }
}
