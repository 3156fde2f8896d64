package org.manyfold.model;

/** The ways to take a step. */
public enum Scheme {
  EULER(Calculus.ITO, 2),
  HEUN(Calculus.STRATONOVICH, 2),
  MILSTEIN(Calculus.STRATONOVICH, 2),
  RK4(Calculus.STRATONOVICH, 2.785),
  DOPRI5(Calculus.STRATONOVICH, Double.POSITIVE_INFINITY),
  /** Not an integration scheme: applies a map. */
  MAP(Calculus.ITO, Double.POSITIVE_INFINITY);

  private final Calculus limit;
  private final double stability;

  Scheme(Calculus limit, double stability) {
    this.limit = limit;
    this.stability = stability;
  }

  /** The calculus to which the scheme converges if the drift is left alone. */
  public Calculus limit() {
    return limit;
  }

  /** The largest product of step and decay rate for which the scheme is stable. */
  public double stability() {
    return stability;
  }
}
