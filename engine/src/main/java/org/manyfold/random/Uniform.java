package org.manyfold.random;

import java.util.List;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Expr;
import org.manyfold.simd.Address;
import org.manyfold.simd.LoopNest;
import org.manyfold.simd.Value;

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
  public void storeStandard(LoopNest nest, Address address, Value word) {
    nest.store(address, Variates.uniform(word));
  }

  @Override
  public Expr fromStandard(Expr standard, List<Expr> arguments) {
    return Algebra.add(arguments.get(0), Algebra.multiply(width(arguments), standard));
  }

  @Override
  public List<NotNegative> conditions(List<Expr> arguments) {
    return List.of(new NotNegative(width(arguments), "the second limit minus the first"));
  }

  private static Expr width(List<Expr> arguments) {
    return Algebra.subtract(arguments.get(1), arguments.get(0));
  }
}
