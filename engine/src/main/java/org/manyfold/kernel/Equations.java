package org.manyfold.kernel;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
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
import org.manyfold.model.Scheme;
import org.manyfold.model.Space;
import org.manyfold.model.Variable;

/** The right-hand sides and initial values as the kernel evaluates them. */
final class Equations {
  /** Where the last bit of a quotient can decide a branch. */
  private static final Set<Op> DISCONTINUOUS =
      Set.of(Op.FLOOR, Op.MOD, Op.SIGN, Op.LESS, Op.AT_MOST, Op.EQUAL, Op.UNEQUAL);

  private final Model model;
  private final Map<String, Expr> rates = new HashMap<>();

  Equations(Model model) {
    this.model = model;
    boolean map = model.scheme() == Scheme.MAP;
    NoiseTerms terms =
        model.scheme() == Scheme.MILSTEIN
            ? new NoiseTerms(model.variables(), model.correlations(), model.space())
            : null;
    for (Variable variable : model.variables()) {
      Expr rate = variable.rate();
      if (terms != null) {
        rate = Algebra.add(rate, Algebra.multiply(model.timing().step(), terms.milstein(variable)));
      }
      rates.put(
          variable.name(),
          map
              ? pinned(variable, variable.boundary(), rate)
              : pinned(variable, Expr.ZERO, withReciprocals(rate)));
    }
  }

  Expr rate(Variable variable) {
    return requireNonNull(rates.get(variable.name()));
  }

  /** Adds the passes that set the initial values, one after another. */
  void addStart(Build build, Routine routine, Inputs inputs, States states) {
    for (Variable variable : model.variables()) {
      Stage stage = new Stage(build, routine, inputs);
      Expr initial = pinned(variable, variable.boundary(), variable.initial());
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

  /**
   * Multiplying is many times faster than dividing, and one rounding is far below a step's error.
   */
  private static Expr withReciprocals(Expr e) {
    return Rewriter.rewrite(
        e,
        node -> {
          if (node.isConstant() || DISCONTINUOUS.contains(node.op())) {
            return node;
          }
          boolean byConstant = node.op() == Op.DIVIDE && node.arg(1).isConstant();
          return byConstant
              ? Algebra.multiply(
                  withReciprocals(node.arg(0)), Algebra.divide(Expr.ONE, node.arg(1)))
              : null;
        });
  }
}
