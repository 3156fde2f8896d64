package org.manyfold.caveat;

import java.util.DoubleSummaryStatistics;
import java.util.List;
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
import org.manyfold.input.Numbers;
import org.manyfold.model.Model;
import org.manyfold.model.NoiseTerms;
import org.manyfold.model.Variable;
import org.manyfold.study.Caveat;
import org.manyfold.study.Requirements;
import org.manyfold.study.Warning;

/**
 * Warns of a state that relaxes within a fixed step at the start, where the scheme cannot bear
 * that.
 */
final class FastStates {
  /** Of step times decay. Below it, the error shrinks with the step, and the step check sees it. */
  private static final double FAST = 2;

  /** Of the decay rate or the variance, over the spread of the state. */
  private static final double CURVED = 0.1;

  /** Of the stability limit. The state's own rate is only an estimate of the fastest. */
  private static final double CLEARLY = 1.5;

  private final Model model;
  private final Variable variable;
  private final Expr decay;
  private final Expr variance;

  private FastStates(Model model, Variable variable) {
    this.model = model;
    this.variable = variable;
    Expr local =
        Rewriter.rewrite(
            NoiseTerms.driftOf(variable.rate()),
            node -> Op.SPATIAL.contains(node.op()) ? Expr.ZERO : null);
    decay = Algebra.negate(Derivative.partial(local, variable.reference()));
    variance =
        NoiseTerms.split(variable).coefficients().entrySet().stream()
            .map(
                term ->
                    Algebra.square(
                        Algebra.multiply(
                            term.getValue(), model.sdInCell(model.source(term.getKey().name())))))
            .reduce(Expr.ZERO, Algebra::add);
  }

  static void addAll(Caveats caveats, Model model) {
    boolean fixed = !model.isMap() && !model.scheme().isAdaptive();
    for (Variable variable : fixed ? model.variables() : List.<Variable>of()) {
      if (variable.role() == Variable.Role.TANGENT) {
        continue;
      }
      FastStates own = new FastStates(model, variable);
      List<Integer> positions =
          Requirements.positions(
              List.of(variable.rate(), variable.initial(), model.timing().step()));
      if (model.scheme().isStiff() ? !own.variance.is(0) : own.isDecayKnown()) {
        caveats.add(
            new Caveat(
                Warning.Kind.STEP,
                variable.name(),
                positions,
                true,
                model.scheme().isStiff() ? own::wrongSpread : own::instability));
      }
    }
  }

  private boolean isDecayKnown() {
    Expr atStart =
        Rewriter.rewrite(
            decay, node -> node.op() == Op.STATE ? model.variable(node.name()).initial() : null);
    return !decay.is(0) && atStart.isConstant();
  }

  private @Nullable String instability(Evaluator point) {
    double rate = near(point, 0).value(decay);
    double limit = model.scheme().stabilityLimit() / rate;
    return !(limit > 0 && point.value(model.timing().step()) > CLEARLY * limit)
        ? null
        : "The model is stiff: at the start "
            + variable.name()
            + " relaxes in a time of "
            + Numbers.rounded(1 / rate, 2)
            + ", and "
            + model.scheme().name()
            + " is unstable at this step. Use a time.step below "
            + Numbers.rounded(limit, 2)
            + ", or scheme: "
            + (model.noises().isEmpty() ? "rosenbrock or implicit." : "implicit.");
  }

  /**
   * The trapezoidal rule keeps the variance only if the state's own drift is linear and its noise
   * additive. Otherwise it errs alike at the step and at half of it.
   */
  private @Nullable String wrongSpread(Evaluator point) {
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
