package org.manyfold.model;

/**
 * How a scheme of several stages takes white noise. An amplitude that jumps has no derivative to
 * convert the drift with, so the stages themselves have to follow the declared calculus.
 *
 * @param atStart whether all stages use the noise term of the step's start, as Itô's sum does
 * @param substeps the parts of a step over which the noise is held (Wong and Zakai 1965)
 */
public record NoiseRule(boolean atStart, int substeps) {
  public static final NoiseRule USUAL = new NoiseRule(false, 1);
}
