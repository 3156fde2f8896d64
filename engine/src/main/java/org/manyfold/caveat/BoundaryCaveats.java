package org.manyfold.caveat;

import java.util.List;
import java.util.Map;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.input.Numbers;
import org.manyfold.model.DiffusionTerm;
import org.manyfold.model.Fluxes;
import org.manyfold.model.Space;
import org.manyfold.model.Variable;
import org.manyfold.study.Warning;

/** Warns where a boundary or a grid does not do what an equation with gradients seems to say. */
final class BoundaryCaveats {
  private final Caveats caveats;
  private final Variable variable;
  private final String name;

  private BoundaryCaveats(Caveats caveats, Variable variable) {
    this.caveats = caveats;
    this.variable = variable;
    name = variable.name();
  }

  static void addAll(Caveats caveats) {
    for (Variable variable : caveats.written().variables()) {
      if (variable.rate().contains(Op.GRADIENT)) {
        new BoundaryCaveats(caveats, variable).addOwn();
      }
    }
  }

  private void addOwn() {
    List<Expr> gradients = variable.rate().find(Op.GRADIENT);
    Map<Expr, Expr> terms = Fluxes.gradientTerms(variable.rate());
    terms.forEach(
        (gradient, speed) -> {
          if (gradient.arg(0).equals(variable.written())) {
            addAdvection(axisOf(gradient), speed);
          }
        });
    if (!variable.rate().contains(Op.LAPLACIAN)
        && !variable.rate().contains(Op.NEIGHBOUR)
        && gradients.stream()
            .anyMatch(gradient -> isOfOwnState(gradient) && isFixedAtBothEnds(axisOf(gradient)))) {
      caveats.add(
          Warning.Kind.BOUNDARY,
          name,
          List.of(),
          point ->
              "The equation of "
                  + name
                  + " is of first order in space, so it takes a value only where the flow enters."
                  + " The fixed boundary sets both ends, and that sends false waves upstream. Fix"
                  + " the side where it enters, make the other outflow, and write the term as"
                  + " advection("
                  + name
                  + ", speed).");
    }
    if (variable.hasCellNoise()
        && Fluxes.diffusesByGradients(variable)
        && gradients.stream().noneMatch(g -> g.contains(Op.WHITE))) {
      caveats.add(
          Warning.Kind.GRID,
          name,
          List.of(),
          point -> "Noise in each cell makes " + name + " too rough. " + Fluxes.NESTING);
    }
  }

  private Space.Axis axisOf(Expr gradient) {
    return caveats.written().space().axes().get((int) gradient.value());
  }

  private static boolean isFixedAtBothEnds(Space.Axis axis) {
    return axis.low() == Space.Boundary.FIXED && axis.high() == axis.low();
  }

  private boolean isOfOwnState(Expr gradient) {
    return gradient.arg(0).find(Op.STATE).stream().anyMatch(state -> state.name().equals(name));
  }

  private void addAdvection(Space.Axis axis, Expr speed) {
    Space space = caveats.written().space();
    if (axis.has(Space.Boundary.NO_FLUX) && !speed.contains(Op.AXIS)) {
      caveats.add(
          Warning.Kind.BOUNDARY,
          name,
          List.of(speed),
          point ->
              space.largest(Expr.of(Op.ABS, speed), point) == 0
                  ? null
                  : "The no-flux boundary leaks: it stops diffusion, but the term in gradient("
                      + name
                      + ") carries "
                      + name
                      + " through it. For closed walls put the speed inside, as in gradient(v*"
                      + name
                      + "), even if it is 1. For open ends write boundary: zero-gradient.");
    }
    Expr diffusivity = DiffusionTerm.diffusivity(variable);
    if (isFixedAtBothEnds(axis) && !diffusivity.is(0)) {
      Expr peclet =
          Algebra.divide(Algebra.multiply(Expr.of(Op.ABS, speed), axis.step()), diffusivity);
      caveats.add(
          Warning.Kind.BOUNDARY,
          name,
          List.of(peclet, axis.length()),
          point -> {
            double largest = space.largest(peclet, point);
            return !(largest > 2 * (1 + 1e-9))
                ? null
                : "Where "
                    + name
                    + " flows into the fixed boundary, its layer is thinner than a cell"
                    + " (speed*step/D is "
                    + Numbers.rounded(largest, 3)
                    + "), and that sends false waves upstream. Refine "
                    + axis.name()
                    + " until this is 2 or less.";
          });
    }
  }
}
