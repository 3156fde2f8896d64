package org.manyfold.random;

import java.util.List;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Expr;
import org.manyfold.expr.MathFunctions;

/** By inversion. */
record Cauchy() implements Distribution.Transformed {
  @Override
  public String name() {
    return "cauchy";
  }

  @Override
  public List<String> parameters() {
    return List.of("location", "scale");
  }

  @Override
  public List<Condition> conditions(List<Expr> arguments) {
    return List.of(new Condition(arguments.get(1), Range.NOT_NEGATIVE, "the scale"));
  }

  @Override
  public Expr formula(Expr standard, List<Expr> arguments) {
    Expr angle = Algebra.multiply(Math.PI, Algebra.subtract(standard, Expr.number(0.5)));
    return Algebra.add(
        arguments.get(0), Algebra.multiply(arguments.get(1), MathFunctions.call("tan", angle)));
  }
}
