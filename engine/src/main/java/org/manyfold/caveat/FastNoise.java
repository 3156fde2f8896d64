package org.manyfold.caveat;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Derivative;
import org.manyfold.expr.Evaluator;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.expr.Rewriter;
import org.manyfold.model.Model;
import org.manyfold.model.NoiseTerms;
import org.manyfold.model.Variable;
import org.manyfold.study.Warning;

/**
 * The trapezoidal rule keeps the variance of a state that relaxes within a step only if the state's
 * own drift is linear and its noise additive. Otherwise it errs alike at the step and at half of
 * it.
 */
final class FastNoise {
  /** Of step times decay. Below it, the error shrinks with the step, and the step check sees it. */
  private static final double FAST = 2;

  /** Of the decay rate or the variance, over the spread of the state. */
  private static final double CURVED = 0.1;

  private final Model model;
  private final Variable variable;
  private final Expr decay;
  private final Expr variance;

  private FastNoise(Model model, Variable variable, Map<Expr, Expr> amplitudes) {
    this.model = model;
    this.variable = variable;
    Expr local =
        Rewriter.rewrite(
            NoiseTerms.driftOf(variable.rate()),
            node -> Op.SPATIAL.contains(node.op()) ? Expr.ZERO : null);
    decay = Algebra.negate(Derivative.partial(local, variable.reference()));
    variance =
        amplitudes.entrySet().stream()
            .map(
                term ->
                    Algebra.square(
                        Algebra.multiply(
                            term.getValue(), model.sdInCell(model.source(term.getKey().name())))))
            .reduce(Expr.ZERO, Algebra::add);
  }

  static void addAll(Caveats caveats, Model model) {
    for (Variable variable : model.scheme().isStiff() ? model.variables() : List.<Variable>of()) {
      Map<Expr, Expr> amplitudes = NoiseTerms.split(variable).coefficients();
      if (!amplitudes.isEmpty()) {
        caveats.add(
            Warning.Kind.STEP,
            variable.name(),
            List.of(variable.rate(), variable.initial(), model.timing().step()),
            new FastNoise(model, variable, amplitudes)::doubt);
      }
    }
  }

  private @Nullable String doubt(Evaluator point) {
    double step = point.value(model.timing().step());
    Evaluator start = near(point, 0);
    double spread =
        Math.sqrt(start.value(variance) * Math.min(step, 0.5 / Math.abs(start.value(decay))));
    Function<Expr, DoubleSummaryStatistics> over =
        e ->
            DoubleStream.of(-spread, 0, spread)
                .map(shift -> near(point, shift).value(e))
                .filter(Double::isFinite)
                .summaryStatistics();
    double fastest = over.apply(decay).getMax();
    boolean curved =
        Stream.of(decay, variance)
            .map(over)
            .anyMatch(range -> range.getMax() - range.getMin() > CURVED * range.getMax());
    return !(fastest * step > FAST) || !curved
        ? null
        : variable.name()
            + " is noisy and relaxes within a step, and its equation is not linear over its spread."
            + " "
            + model.scheme().name()
            + " may then get that spread wrong, and alike at half the step. If a result depends on"
            + " it, use a time.step below the time in which "
            + variable.name()
            + " relaxes.";
  }

  /**
   * The first element at the start, with this state moved. What is random there has some plain
   * value.
   */
  private Evaluator near(Evaluator point, double shift) {
    Evaluator plain = Forcing.at(point, 0);
    return (leaf, scope) ->
        leaf.op() != Op.STATE
            ? plain.leaf(leaf, scope)
            : plain.value(model.variable(leaf.name()).initial())
                + (leaf.equals(variable.reference()) ? shift : 0);
  }
}
