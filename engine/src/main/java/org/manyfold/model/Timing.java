package org.manyfold.model;

import org.manyfold.expr.Expr;

/**
 * The end time, the step, and the interval between samples.
 *
 * @param sampleGiven false if the sample interval merely follows the step
 */
public record Timing(Expr end, Expr step, Expr sample, boolean sampleGiven) {}
