package org.manyfold.model;

import org.manyfold.expr.Expr;

/** The range in which a state is kept; an open side is infinite. */
public record Bound(Expr min, Expr max, Rule rule) {
  /** What happens to a value outside the range. */
  public enum Rule {
    CLIP,
    REFLECT,
    ABSORB
  }

  public static final Expr NO_MIN = Expr.number(Double.NEGATIVE_INFINITY);
  public static final Expr NO_MAX = Expr.number(Double.POSITIVE_INFINITY);

  public boolean hasMin() {
    return !min.equals(NO_MIN);
  }

  public boolean hasMax() {
    return !max.equals(NO_MAX);
  }
}
