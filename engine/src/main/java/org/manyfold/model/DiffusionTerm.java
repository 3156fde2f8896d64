package org.manyfold.model;

import org.manyfold.expr.Algebra;
import org.manyfold.expr.Expr;
import org.manyfold.expr.LinearForm;
import org.manyfold.expr.Op;

/**
 * A rate, parted into {@code diffusivity*laplacian(u)} with a constant diffusivity, and the rest.
 */
public record DiffusionTerm(Expr diffusivity, Expr rest) {
  public static DiffusionTerm in(Expr rate, Expr field) {
    LinearForm split =
        LinearForm.splitConstantMultiple(
            rate, part -> part.op() == Op.LAPLACIAN && part.arg(0).equals(field));
    return new DiffusionTerm(
        split.coefficients().values().stream().reduce(Expr.ZERO, Algebra::add), split.rest());
  }

  /** In an equation as the user gave it. */
  public static Expr diffusivity(Variable written) {
    return in(written.rate(), written.written()).diffusivity();
  }
}
