package org.manyfold.verify;

import static org.manyfold.expr.Algebra.add;
import static org.manyfold.expr.Algebra.choose;
import static org.manyfold.expr.Algebra.multiply;
import static org.manyfold.expr.Algebra.square;
import static org.manyfold.expr.Algebra.subtract;

import org.manyfold.expr.Algebra;
import org.manyfold.expr.Derivative;
import org.manyfold.expr.Expr;
import org.manyfold.expr.MathFunctions;
import org.manyfold.expr.Op;
import org.manyfold.expr.TimeReduction;
import org.manyfold.model.Tangent;
import org.manyfold.study.Study;

/**
 * The size against which a shift is judged where the value itself is near zero by chance or by
 * cancellation. It has the units of the measure, so no choice of units hides a shift.
 */
final class ReferenceScales {
  /** Of the terms of a difference. */
  private static final double CANCELLED = 1e-3;

  /** In e-folds of a perturbation over the whole window. */
  private static final double GROWTH = 10;

  private ReferenceScales() {}

  /** A measure that gives the scale of another. */
  static Expr of(Study study, Expr measure) {
    Expr sum = Expr.ZERO;
    for (Expr node : measure.find(Op.TIME_REDUCTION)) {
      Expr part =
          multiply(Algebra.abs(Derivative.partial(measure, node)), ofReduction(study, node));
      // A window that an early stop leaves open has no value, and must not hide the others.
      sum = add(sum, choose(Expr.of(Op.LESS, Expr.ZERO, part), part, Expr.ZERO));
    }
    return sum;
  }

  private static Expr ofReduction(Study study, Expr node) {
    Expr e = node.arg(0);
    Expr end = study.equations().timing().end();
    if (e.find(Op.STATE).contains(Tangent.HALVINGS)) {
      return Expr.number(GROWTH);
    }
    return switch (TimeReduction.of(node)) {
      case FINAL ->
          level(
              e, study.analysis().stopsEarly() ? Expr.ZERO : multiply(0.9, end), TimeReduction.END);
      case AT ->
          level(
              e,
              multiply(0.9, node.arg(1)),
              Expr.of(Op.MAX, node.arg(1), study.equations().timing().sample()));
      case TIME_MEAN, TIME_MIN, TIME_MAX -> level(e, node.arg(1), node.arg(2));
      case TIME_COV ->
          e.equals(node.arg(3))
              ? square(terms(e, node.arg(1), node.arg(2)))
              : multiply(spread(e, node), spread(node.arg(3), node));
      case POWER, BACKGROUND ->
          multiply(multiply(CANCELLED * CANCELLED, end), square(spread(e, node)));
      case FIRST_TIME, LOOPS, PERIOD -> Expr.ZERO;
    };
  }

  private static Expr terms(Expr e, Expr from, Expr to) {
    return multiply(CANCELLED, TimeReduction.mean(Algebra.magnitude(e), from, to));
  }

  /** How far it swings to both sides of zero, or what rounding could leave of its terms. */
  private static Expr level(Expr e, Expr from, Expr to) {
    Expr swing =
        subtract(
            TimeReduction.mean(Algebra.abs(e), from, to),
            Algebra.abs(TimeReduction.mean(e, from, to)));
    return add(swing, terms(e, from, to));
  }

  private static Expr spread(Expr e, Expr window) {
    return add(
        MathFunctions.SQRT.of(TimeReduction.variance(e, window.arg(1), window.arg(2))),
        terms(e, window.arg(1), window.arg(2)));
  }
}
