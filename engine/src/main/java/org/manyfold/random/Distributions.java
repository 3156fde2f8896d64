package org.manyfold.random;

import java.util.List;

/** The distributions of the language. */
public final class Distributions {
  public static final Distribution UNIFORM = new Uniform();
  public static final Distribution NORMAL = new Normal();

  public static final List<Distribution> ALL =
      List.of(
          UNIFORM,
          NORMAL,
          new Lognormal(),
          new Exponential(),
          new Gamma(),
          new Beta(),
          new Cauchy(),
          new Bernoulli(),
          new Binomial(),
          new Poisson(),
          new Geometric());

  private Distributions() {}

  public static Distribution named(String name) {
    return ALL.stream().filter(each -> each.name().equals(name)).findFirst().orElseThrow();
  }
}
