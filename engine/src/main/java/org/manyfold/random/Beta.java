package org.manyfold.random;

import java.util.List;
import org.apache.commons.math3.util.FastMath;
import org.apache.commons.rng.UniformRandomProvider;
import org.manyfold.expr.Expr;

/**
 * As a share of two gamma variates. The last bit of Commons RNG's own sampler depends on the JDK.
 */
record Beta() implements Distribution.Sampled {
  @Override
  public String name() {
    return "beta";
  }

  @Override
  public List<String> parameters() {
    return List.of("a", "b");
  }

  @Override
  public List<Condition> conditions(List<Expr> arguments) {
    return List.of(
        new Condition(arguments.get(0), Range.POSITIVE, "a"),
        new Condition(arguments.get(1), Range.POSITIVE, "b"));
  }

  @Override
  public double sample(UniformRandomProvider random, double a, double b) {
    return a >= 1 && b >= 1
        ? ofLargeShapes(random, a, b)
        : 1 / (1 + FastMath.exp(Gamma.logOfStandard(random, b) - Gamma.logOfStandard(random, a)));
  }

  static double ofLargeShapes(UniformRandomProvider random, double a, double b) {
    double first = Gamma.standard(random, a);
    return first / (first + Gamma.standard(random, b));
  }
}
