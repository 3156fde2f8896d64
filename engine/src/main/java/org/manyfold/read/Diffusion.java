package org.manyfold.read;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Optional;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Linear;
import org.manyfold.expr.Op;
import org.manyfold.expr.Scope;
import org.manyfold.input.Numbers;
import org.manyfold.model.Scheme;
import org.manyfold.model.Space;
import org.manyfold.model.Variable;

/** Finds the terms {@code D*laplacian(u)}, and either splits them off or checks their stability. */
final class Diffusion {
  private Diffusion() {}

  static List<Variable> treat(Reading reading, Method method, List<Variable> variables) {
    if (!method.implicit()) {
      variables.forEach(variable -> requireStable(reading, method.scheme(), variable));
      return variables;
    }
    List<Variable> split = variables.stream().map(variable -> splitOff(reading, variable)).toList();
    if (split.stream().allMatch(variable -> variable.diffusivity().is(0))) {
      throw variables
          .get(0)
          .place()
          .error(
              "crank-nicolson finds no term D*laplacian(u) to solve. Add one, or remove"
                  + " method.diffusion.");
    }
    return split;
  }

  /** The constant D of the terms {@code D*laplacian(u)} in the equation of u, as written. */
  static Expr diffusivity(Variable written) {
    return coefficient(ownDiffusion(written.rate(), written.written()));
  }

  private static Linear ownDiffusion(Expr rate, Expr field) {
    return Linear.splitConstantMultiple(
        rate, part -> part.op() == Op.LAPLACIAN && part.arg(0).equals(field));
  }

  private static Expr coefficient(Linear split) {
    return split.coefficients().values().stream().reduce(Expr.ZERO, Algebra::add);
  }

  private static Variable splitOff(Reading reading, Variable variable) {
    Linear split = ownDiffusion(variable.rate(), variable.reference());
    Expr coefficient = coefficient(split);
    if (split.rest().contains(Op.LAPLACIAN) || coefficient.contains(Op.AXIS)) {
      throw variable
          .place()
          .error(
              "crank-nicolson solves only a term D*laplacian(u) with a constant D, in the equation"
                  + " of a state u that is not listed under positive. Write the term so, or use"
                  + " explicit diffusion.");
    }
    if (!coefficient.is(0)
        && reading.space.axes().size() > 1
        && variable.boundary().contains(Op.AXIS)) {
      throw variable
          .place()
          .error(
              "crank-nicolson in two dimensions needs a boundary value that is the same all around."
                  + " Use explicit diffusion.");
    }
    reading.requirements.add(
        variable.place(),
        List.of(coefficient),
        point ->
            largest(reading.space, Algebra.negate(coefficient), point) <= 0
                ? null
                : "the diffusion coefficient " + coefficient + " is negative. Make it 0 or more.");
    return variable.withRate(split.rest(), coefficient);
  }

  private static void requireStable(Reading reading, Scheme scheme, Variable prepared) {
    Optional<Variable> written =
        reading.variables.stream().filter(v -> v.name().equals(prepared.name())).findFirst();
    if (written.isEmpty()) {
      return;
    }
    Expr coefficient = diffusivity(written.get());
    Space space = reading.space;
    if (!coefficient.is(0)) {
      reading.requirements.add(
          prepared.place(),
          List.of(coefficient),
          point -> {
            double curvature =
                space.axes().stream()
                    .mapToDouble(axis -> 4 / Math.pow(point.value(axis.step()), 2))
                    .sum();
            double limit = scheme.stability() / (largest(space, coefficient, point) * curvature);
            double step = point.value(reading.timing().step());
            return limit > 0 && step > limit * (1 + 1e-12)
                ? "the time step "
                    + Numbers.exact(step)
                    + " makes the explicit diffusion of "
                    + prepared.name()
                    + " unstable. The largest stable step is "
                    + Numbers.exact(
                        new BigDecimal(limit * (1 + 1e-13))
                            .round(new MathContext(4, RoundingMode.DOWN))
                            .doubleValue())
                    + "; or add method: {diffusion: crank-nicolson}, which is stable at any step."
                : null;
          });
    }
  }

  /** The largest value of a constant over its indices and cells. */
  static double largest(Space space, Expr constant, Scope scope) {
    return space
        .over(constant.free(), scope)
        .mapToDouble(element -> element.value(constant))
        .max()
        .orElse(0);
  }
}
