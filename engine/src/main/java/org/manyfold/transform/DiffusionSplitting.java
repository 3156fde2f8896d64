package org.manyfold.transform;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.input.Numbers;
import org.manyfold.model.DiffusionTerm;
import org.manyfold.model.Model;
import org.manyfold.model.Space;
import org.manyfold.model.Variable;
import org.manyfold.study.Requirements;

/** Splits off the terms {@code D*laplacian(u)} for an implicit solve, or checks their stability. */
final class DiffusionSplitting {
  private DiffusionSplitting() {}

  static Model apply(Model model, PassContext context) {
    if (!context.implicitDiffusion()) {
      if (Double.isFinite(model.scheme().stabilityLimit())) {
        context
            .written()
            .variables()
            .forEach(variable -> requireStable(model, variable, context.requirements()));
      }
      return model;
    }
    Model split =
        model.mapVariables(variable -> splitOff(model.space(), variable, context.requirements()));
    if (!split.hasImplicitDiffusion()) {
      throw model
          .variables()
          .get(0)
          .location()
          .error(
              "crank-nicolson finds no term D*laplacian(u) to solve. Add one, or remove"
                  + " method.diffusion. For a D that varies, use scheme: rosenbrock or implicit.");
    }
    return split;
  }

  private static Variable splitOff(Space space, Variable variable, Requirements requirements) {
    DiffusionTerm term = DiffusionTerm.in(variable.rate(), variable.reference());
    Expr diffusivity = term.diffusivity();
    if (term.rest().contains(Op.LAPLACIAN) || diffusivity.contains(Op.AXIS)) {
      throw variable
          .location()
          .error(
              "crank-nicolson solves only a term D*laplacian(u) with a constant D, in the equation"
                  + " of a state u that is not listed under positive. Write the term so, or use"
                  + " explicit diffusion.");
    }
    if (!diffusivity.is(0) && !variable.boundary().isConstant()) {
      throw variable
          .location()
          .error(
              "crank-nicolson needs a boundary value that does not change in time. Use explicit"
                  + " diffusion.");
    }
    if (!diffusivity.is(0) && space.axes().size() > 1 && variable.boundary().contains(Op.AXIS)) {
      throw variable
          .location()
          .error(
              "crank-nicolson in two or three dimensions needs a boundary value that is the same"
                  + " all around. Use explicit diffusion.");
    }
    requirements.add(
        variable.location(),
        List.of(diffusivity),
        point ->
            space.largest(Algebra.negate(diffusivity), point) <= 0
                ? null
                : "the diffusion coefficient " + diffusivity + " is negative. Make it 0 or more.");
    return variable.withRate(term.rest(), diffusivity);
  }

  private static void requireStable(Model model, Variable written, Requirements requirements) {
    Expr diffusivity = DiffusionTerm.diffusivity(written);
    Space space = model.space();
    if (!diffusivity.is(0)) {
      requirements.add(
          written.location(),
          List.of(diffusivity),
          point -> {
            double limit =
                model.scheme().stabilityLimit()
                    / (space.largest(diffusivity, point) * point.value(space.shortestWaveDecay()));
            double step = point.value(model.timing().step());
            return limit > 0 && step > limit * (1 + 1e-12)
                ? "the time step "
                    + Numbers.exact(step)
                    + " makes the explicit diffusion of "
                    + written.name()
                    + " unstable. The largest stable step is "
                    + roundedDown(limit)
                    + "; or add method: {diffusion: crank-nicolson}, which is stable at any step."
                : null;
          });
    }
  }

  private static String roundedDown(double limit) {
    return Numbers.exact(
        new BigDecimal(limit * (1 + 1e-13))
            .round(new MathContext(4, RoundingMode.DOWN))
            .doubleValue());
  }
}
