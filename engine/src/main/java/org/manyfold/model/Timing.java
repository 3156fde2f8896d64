package org.manyfold.model;

import org.manyfold.expr.Expr;

/**
 * When a run starts, how long it lasts, its step, and the interval between samples. Past the front
 * end, {@link Expr#TIME} and all other times count from the start.
 *
 * @param start on the user's clock
 * @param end the length of the run
 * @param sampleGiven false if the sample interval merely follows the step
 */
public record Timing(Expr start, Expr end, Expr step, Expr sample, boolean sampleGiven) {
  public Timing withSteps(Expr otherStep, Expr otherSample, boolean given) {
    return new Timing(start, end, otherStep, otherSample, given);
  }
}
