package org.manyfold.model;

import org.manyfold.expr.Expr;

/**
 * A parameter that is drawn once in each realization, or that depends on such a one.
 *
 * @param reference what stands for it in expressions, with its indices as subscripts
 */
public record RandomParameter(Expr reference, Expr value) {}
