package org.manyfold.study;

import java.util.List;
import org.manyfold.expr.Expr;

/** A way in which a realization can end. A condition that is not given is {@link Expr#ZERO}. */
public record Outcome(String name, Expr stop, Expr end) {
  public static final String UNDECIDED = "undecided";
  public static final String DIVERGED = "diverged";
  public static final String FAILED = "failed";

  /** The outcomes that follow a study's own, in this order. */
  public static final List<String> BUILT_IN = List.of(UNDECIDED, DIVERGED, FAILED);
}
