package org.manyfold.random;

import java.util.List;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Expr;

/** Uniform between two limits. */
record Uniform() implements Distribution {
  @Override
  public String name() {
    return "uniform";
  }

  @Override
  public List<String> parameters() {
    return List.of("a", "b");
  }

  @Override
  public Expr draw(Expr standard, List<Expr> arguments) {
    return Algebra.add(arguments.get(0), Algebra.multiply(width(arguments), standard));
  }

  @Override
  public List<Condition> conditions(List<Expr> arguments) {
    return List.of(
        new Condition(width(arguments), Range.NOT_NEGATIVE, "the second limit minus the first"));
  }

  private static Expr width(List<Expr> arguments) {
    return Algebra.subtract(arguments.get(1), arguments.get(0));
  }
}
