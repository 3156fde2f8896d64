package org.manyfold.study;

import org.manyfold.expr.Expr;

/** A named expression: a measure, a derived quantity, or what an adaptive study aims at. */
public record Quantity(String name, Expr expr) {}
