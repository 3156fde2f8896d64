package org.manyfold.kernel;

import java.util.Collection;
import java.util.function.UnaryOperator;
import org.manyfold.expr.Expr;
import org.manyfold.lower.Build;
import org.manyfold.model.Source;

/**
 * The choices that decide the last bits of a run. A result folder keeps those of the release that
 * started it, so that it replays and extends to the same bits.
 */
public enum Numerics {
  /** Box-Muller normals, and rates as written but for their reciprocals. */
  RELEASE_0_1,
  CURRENT;

  public static Numerics of(String release) {
    return release.startsWith("0.1.") ? RELEASE_0_1 : CURRENT;
  }

  Draws draws(Build build, Source source, boolean rowByRow) {
    return this == CURRENT
        ? new WordDraws(build, source, rowByRow)
        : new PairedDraws(build, source);
  }

  /** What becomes of each of the rates of a flow. */
  UnaryOperator<Expr> rewriting(Collection<Expr> rates) {
    return this == CURRENT ? new Regrouping(rates)::apply : Regrouping::reciprocalsOnly;
  }
}
