package org.manyfold.random;

import java.util.List;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Expr;
import org.manyfold.expr.MathFunctions;

/** By inversion. */
record Exponential() implements Distribution.Transformed {
  @Override
  public String name() {
    return "exponential";
  }

  @Override
  public List<String> parameters() {
    return List.of("mean");
  }

  @Override
  public List<Condition> conditions(List<Expr> arguments) {
    return List.of(new Condition(arguments.get(0), Range.NOT_NEGATIVE, "the mean"));
  }

  @Override
  public Expr formula(Expr standard, List<Expr> arguments) {
    return Algebra.multiply(arguments.get(0), Algebra.negate(MathFunctions.LOG.of(standard)));
  }
}
