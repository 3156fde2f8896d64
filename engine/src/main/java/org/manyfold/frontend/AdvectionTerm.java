package org.manyfold.frontend;

import java.util.List;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Expr;
import org.manyfold.expr.LinearForm;
import org.manyfold.input.Numbers;
import org.manyfold.input.SourceLocation;
import org.manyfold.model.Model;
import org.manyfold.model.Variable;
import org.manyfold.study.Requirements;

/** A call of {@code advection}, and what it asks of the equation in which it stands. */
record AdvectionTerm(Expr term, Expr field, List<Expr> velocity, SourceLocation location) {
  /**
   * Where it is a term of the field's own equation, refuses a sign or a step with which it is
   * unstable.
   */
  void requireStable(Model model, Requirements requirements) {
    for (Variable variable : model.isMap() ? List.<Variable>of() : model.variables()) {
      Expr factor = LinearForm.splitConstantMultiple(variable.rate(), term::equals).of(term);
      if (field.equals(variable.written()) && !factor.is(0)) {
        requirements.add(
            location,
            List.of(factor),
            point ->
                model.space().largest(Algebra.negate(factor), point) <= 0
                    ? null
                    : "advection(u, v) is -div(v u) with its sign, and is unstable with the"
                        + " opposite one. Add it to the rate; for the other direction, give a"
                        + " negative speed.");
        requireShortStep(model, variable, factor, requirements);
      }
    }
  }

  private void requireShortStep(
      Model model, Variable variable, Expr factor, Requirements requirements) {
    Expr crossings =
        model.space().axes().stream()
            .filter(axis -> velocity.get(axis.number()).isConstant())
            .map(
                axis ->
                    Algebra.divide(
                        Algebra.abs(Algebra.multiply(factor, velocity.get(axis.number()))),
                        axis.step()))
            .reduce(Expr.ZERO, Algebra::add);
    requirements.add(
        location,
        List.of(crossings),
        point -> {
          double fastest = model.space().largest(crossings, point);
          double step = point.value(model.timing().step());
          // An upwind difference damps the shortest wave at twice the rate at which cells are
          // crossed.
          return 2 * fastest * step <= model.scheme().stabilityLimit() * (1 + 1e-12)
              ? null
              : "the flow of "
                  + variable.name()
                  + " crosses "
                  + Numbers.rounded(fastest * step, 3)
                  + " cells in a step, which is unstable. Use a time.step of "
                  + Numbers.rounded(0.5 / fastest, 3)
                  + " or less.";
        });
  }
}
