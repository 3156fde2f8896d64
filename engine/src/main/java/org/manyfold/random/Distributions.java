package org.manyfold.random;

import java.util.List;

/** The distributions of the language. */
public final class Distributions {
  public static final Distribution UNIFORM = new Uniform();
  public static final Distribution NORMAL = new Normal();

  public static final List<Distribution> ALL = List.of(UNIFORM, NORMAL);

  private Distributions() {}
}
