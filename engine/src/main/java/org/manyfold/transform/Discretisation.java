package org.manyfold.transform;

import org.manyfold.expr.Algebra;
import org.manyfold.expr.Expr;
import org.manyfold.expr.MathFunctions;
import org.manyfold.expr.Op;
import org.manyfold.expr.Rewriter;
import org.manyfold.model.Model;
import org.manyfold.model.NoiseTerms;
import org.manyfold.model.Scheme;
import org.manyfold.model.Variable;

/** The passes that bring the step and the grid into the rates. */
public final class Discretisation {
  private Discretisation() {}

  static Model addCorrection(Model model) {
    Scheme.Correction correction = model.scheme().correction().orElse(null);
    if (correction == null) {
      return model;
    }
    NoiseTerms terms = model.noiseTerms();
    return model.mapRates(
        v -> Algebra.add(v.rate(), correction.of(v, terms, model.timing().step())));
  }

  static Model removeNoiseAtStart(Model model) {
    return model.takesNoiseAtStart() ? model.mapRates(v -> NoiseTerms.driftOf(v.rate())) : model;
  }

  /** What {@link #removeNoiseAtStart} keeps out of a rate, for the step to evaluate once. */
  public static Expr noiseAtStart(Model prepared, Variable variable) {
    return prepared.takesNoiseAtStart()
        ? held(
            prepared,
            variable,
            Expr.ZERO,
            inStandardNormals(prepared, NoiseTerms.noiseOf(variable.rate())))
        : Expr.ZERO;
  }

  static Model standardiseNoise(Model model) {
    return model.mapRates(variable -> inStandardNormals(model, variable.rate()));
  }

  /** White noise is constant over a step, at the size whose integral is the Brownian increment. */
  private static Expr inStandardNormals(Model model, Expr rate) {
    Expr root = MathFunctions.SQRT.of(model.timing().step());
    return Rewriter.rewrite(
        rate,
        node ->
            node.op() == Op.WHITE
                ? Algebra.multiply(
                    Algebra.divide(model.sdInCell(model.source(node.name())), root), node)
                : null);
  }

  static Model holdFixedNodes(Model model) {
    return model.mapRates(v -> held(model, v, model.isMap() ? v.boundary() : Expr.ZERO, v.rate()));
  }

  public static Expr initialValue(Model model, Variable variable) {
    return held(model, variable, variable.boundary(), variable.initial());
  }

  /** A change of a state, which leaves out the nodes on a fixed boundary. */
  public static Expr unlessFixed(Model model, Variable variable, Expr change) {
    return held(model, variable, Expr.ZERO, change);
  }

  /** What a state becomes if it is set to a value. Nodes on a fixed boundary keep theirs. */
  public static Expr assigned(Model model, Variable variable, Expr target, Expr value) {
    return held(model, variable, variable.at(target, variable.boundary()), value);
  }

  private static Expr held(Model model, Variable variable, Expr onEdge, Expr inside) {
    Expr fixed = model.space().isFixedNode();
    return fixed.is(0) || variable.boundary().equals(Expr.NULL)
        ? inside
        : Algebra.choose(fixed, onEdge, inside);
  }
}
