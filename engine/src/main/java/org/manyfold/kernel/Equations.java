package org.manyfold.kernel;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.expr.Rewriter;
import org.manyfold.lanes.Routine;
import org.manyfold.lower.Build;
import org.manyfold.lower.Inputs;
import org.manyfold.lower.Stage;
import org.manyfold.model.Model;
import org.manyfold.model.NoiseTerms;
import org.manyfold.model.Numerics;
import org.manyfold.model.Scheme;
import org.manyfold.model.Space;
import org.manyfold.model.Variable;

/** The right-hand sides and initial values as the kernel evaluates them. */
final class Equations {
  private final Model model;
  private final Map<String, Expr> rates = new HashMap<>();
  private final Map<String, Expr> kicks = new HashMap<>();

  Equations(Model model) {
    this.model = model;
    NoiseTerms terms =
        model.scheme() == Scheme.MILSTEIN
            ? new NoiseTerms(model.variables(), model.correlations(), model.space())
            : null;
    for (Variable variable : model.variables()) {
      Expr rate = variable.rate();
      if (terms != null) {
        rate = Algebra.add(rate, Algebra.multiply(model.timing().step(), terms.milstein(variable)));
      }
      if (model.noiseRule().atStart()) {
        kicks.put(
            variable.name(),
            pinned(variable, Expr.ZERO, Noises.inStandardNormals(model, NoiseTerms.noiseOf(rate))));
        rate = Rewriter.rewrite(rate, node -> node.op() == Op.WHITE ? Expr.ZERO : null);
      }
      rates.put(variable.name(), Noises.inStandardNormals(model, rate));
    }
    UnaryOperator<Expr> regrouping =
        model.numerics() == Numerics.RELEASE_0_1
            ? Regrouping::reciprocalsOnly
            : new Regrouping(rates.values())::apply;
    for (Variable variable : model.variables()) {
      // A map has no error of the step to hide a rounding in, so it stays as written.
      rates.put(
          variable.name(),
          model.scheme() == Scheme.MAP
              ? pinned(variable, variable.boundary(), rate(variable))
              : pinned(variable, Expr.ZERO, regrouping.apply(rate(variable))));
    }
  }

  Expr rate(Variable variable) {
    return requireNonNull(rates.get(variable.name()));
  }

  /** The noise term that is kept out of the rate, and taken at the start of a step alone. */
  Expr kick(Variable variable) {
    return kicks.getOrDefault(variable.name(), Expr.ZERO);
  }

  /** Adds the passes that set the initial values, one after another. */
  void addStart(Build build, Routine routine, Inputs inputs, States states, Tracer tracer) {
    for (Variable variable : model.variables()) {
      Stage stage = new Stage(build, routine, inputs);
      Expr initial = pinned(variable, variable.boundary(), variable.initial());
      tracer.watch(stage, variable, initial, true);
      stage.each(
          variable.domain(),
          site ->
              site.store(
                  states.of(variable), Bounds.apply(site, variable, null, site.value(initial))));
      stage.flush();
    }
  }

  /** Nodes on a fixed boundary keep their value. */
  private Expr pinned(Variable variable, Expr onEdge, Expr inside) {
    Space space = model.space();
    boolean pinned = space.hasEdgeNodes() && !variable.boundary().equals(Expr.NULL);
    return pinned
        ? Algebra.choose(Expr.of(Op.LESS, space.weight(), Expr.ONE), onEdge, inside)
        : inside;
  }
}
