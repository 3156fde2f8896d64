package org.manyfold.random;

import java.util.List;
import org.apache.commons.math3.util.FastMath;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.manyfold.expr.Expr;

/**
 * By Commons RNG's sampler after Marsaglia and Tsang (2000, ACM Trans. Math. Softw. 26, 363). For a
 * shape of 1 or more its values are plain arithmetic, and so the same on every JDK.
 */
record Gamma() implements Distribution.Sampled {
  @Override
  public String name() {
    return "gamma";
  }

  @Override
  public List<String> parameters() {
    return List.of("shape", "scale");
  }

  @Override
  public List<Condition> conditions(List<Expr> arguments) {
    return List.of(
        new Condition(arguments.get(0), Range.NOT_NEGATIVE, "the shape"),
        new Condition(arguments.get(1), Range.NOT_NEGATIVE, "the scale"));
  }

  @Override
  public double sample(UniformRandomProvider random, double shape, double scale) {
    return scale
        * (shape >= 1 ? standard(random, shape) : FastMath.exp(logOfStandard(random, shape)));
  }

  /** For a shape of 1 or more. */
  static double standard(UniformRandomProvider random, double shape) {
    return AhrensDieterMarsagliaTsangGammaSampler.of(random, shape, 1).sample();
  }

  /** For any shape. A variate of a small one may lie below the range of doubles. */
  static double logOfStandard(UniformRandomProvider random, double shape) {
    return FastMath.log(standard(random, shape + 1))
        - ZigguratSampler.Exponential.of(random).sample() / shape;
  }
}
