package org.manyfold.model;

import java.util.Map;
import org.manyfold.expr.Expr;

/**
 * The error that an adaptive step may make.
 *
 * @param absolute an error that is always allowed, by state; most states have none
 */
public record Tolerance(Expr relative, Map<String, Expr> absolute) {}
