package org.manyfold.model;

import org.manyfold.expr.Expr;

/** The end time, the step, and the interval between samples. */
public record Timing(Expr end, Expr step, Expr sample) {}
