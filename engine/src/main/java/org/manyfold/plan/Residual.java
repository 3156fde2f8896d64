package org.manyfold.plan;

/**
 * The quantity minus its level at one value of the parameter, from so many realizations.
 *
 * @param denominators the sign of the product of the quantity's denominators
 */
record Residual(double at, long samples, double value, double se, double denominators) {
  /** Standard errors that settle a sign. A search looks often, so each look has to be strict. */
  private static final double SURE = 3.5;

  /** The sign, or 0 if it is not settled. An exact zero counts as above. */
  int sign() {
    return Math.abs(value) >= SURE * se ? (value < 0 ? -1 : 1) : 0;
  }

  Residual(double at, long samples, double value, double se) {
    this(at, samples, value, se, 1);
  }
}
