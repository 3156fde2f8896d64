package org.manyfold.model;

import static java.util.Objects.requireNonNull;
import static org.manyfold.expr.Algebra.add;
import static org.manyfold.expr.Algebra.multiply;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Derivative;
import org.manyfold.expr.Expr;
import org.manyfold.expr.LinearForm;
import org.manyfold.expr.Op;
import org.manyfold.expr.Rewriter;
import org.manyfold.input.InputException;

/** The calculus of white noise: Itô terms, and the second-order term of Milstein's scheme. */
public final class NoiseTerms {
  private final Map<String, Variable> variables = new LinkedHashMap<>();
  private final Map<String, LinearForm> split = new HashMap<>();
  private final Correlations correlations;
  private final Space space;

  public NoiseTerms(List<Variable> equations, Correlations correlations, Space space) {
    this.correlations = correlations;
    this.space = space;
    for (Variable variable : equations) {
      variables.put(variable.name(), variable);
      split.put(variable.name(), split(variable));
    }
  }

  public static LinearForm split(Variable variable) {
    return LinearForm.split(variable.rate(), Op.WHITE)
        .orElseThrow(
            () ->
                variable
                    .location()
                    .error(
                        "white noise enters this equation non-linearly, which has no meaning in"
                            + " continuous time. Write it as drift + amplitude*noise, or use {type:"
                            + " ou, sd: ..., tau: ...}."));
  }

  public static boolean isMultiplicative(Variable variable) {
    return split(variable).coefficients().values().stream().anyMatch(g -> g.contains(Op.STATE));
  }

  /** A rate without its white noise. */
  public static Expr driftOf(Expr rate) {
    return Rewriter.rewrite(rate, node -> node.op() == Op.WHITE ? Expr.ZERO : null);
  }

  /** The terms of a rate that hold white noise. */
  public static Expr noiseOf(Expr rate) {
    return Derivative.along(Op.WHITE, rate, noise -> noise);
  }

  /** The variance that white noise adds to a variable per unit of time. */
  public Expr variance(Variable variable) {
    return variance(separate(variable).coefficients());
  }

  /** Of a sum of noises, each with its amplitude. */
  Expr variance(Map<Expr, Expr> terms) {
    Expr sum = Expr.ZERO;
    for (Map.Entry<Expr, Expr> a : terms.entrySet()) {
      for (Map.Entry<Expr, Expr> b : terms.entrySet()) {
        sum =
            add(
                sum,
                multiply(covariance(a.getKey(), b.getKey()), multiply(a.getValue(), b.getValue())));
      }
    }
    return sum;
  }

  /** What the Itô drift has beyond the Stratonovich drift of the same process. */
  public Expr itoDrift(Variable variable) {
    if (!isMultiplicative(variable)) {
      return Expr.ZERO;
    }
    Expr sum = Expr.ZERO;
    for (Map.Entry<Expr, Expr> term : separate(variable).coefficients().entrySet()) {
      Expr noise = term.getKey();
      if (isLocal(noise) && term.getValue().containsAny(Op.SPATIAL)) {
        throw tangled(variable);
      }
      sum =
          add(
              sum,
              Derivative.along(
                  unshadowed(term.getValue(), noise),
                  state -> response(state, noise, this::covariance)));
    }
    return multiply(0.5, sum);
  }

  /** The change of a variable's noise term along the noise terms of all, halved. */
  public Expr milstein(Variable variable) {
    Expr change =
        Derivative.along(
            noisePart(variable), state -> owner(state).at(state, noisePart(owner(state))));
    return multiply(0.5, change);
  }

  /**
   * The change along noise {@code b} of the amplitude with which noise {@code a} drives a variable.
   * Milstein's scheme needs this to be symmetric in the two.
   */
  Expr bracket(Variable variable, Expr a, Expr b) {
    Expr amplitude = response(variable.reference(), a, NoiseTerms::same);
    return Derivative.along(amplitude, state -> response(state, b, NoiseTerms::same));
  }

  private Expr noisePart(Variable variable) {
    Expr sum = Expr.ZERO;
    for (Map.Entry<Expr, Expr> term : separate(variable).coefficients().entrySet()) {
      sum = add(sum, multiply(term.getValue(), term.getKey()));
    }
    return sum;
  }

  /** How strongly a state moves with one noise. */
  private Expr response(Expr state, Expr noise, BinaryOperator<Expr> coupling) {
    Variable owner = owner(state);
    Expr sum = Expr.ZERO;
    for (Map.Entry<Expr, Expr> term : separate(owner).coefficients().entrySet()) {
      Expr link = coupling.apply(noise, owner.at(state, term.getKey()));
      sum = add(sum, multiply(link, owner.at(state, term.getValue())));
    }
    return sum;
  }

  /** Renames the sums of an amplitude that run over an index of its noise. */
  private static Expr unshadowed(Expr amplitude, Expr noise) {
    return Rewriter.rewrite(
        amplitude,
        node -> {
          if (node.op() != Op.SUM || !noise.free().contains(node.arg(0))) {
            return null;
          }
          List<Expr> taken = Stream.concat(noise.free().stream(), node.free().stream()).toList();
          Expr index = Rewriter.unlike(node.arg(0), taken);
          Expr term = Rewriter.substitute(node.arg(1), List.of(node.arg(0)), List.of(index));
          return Algebra.sum(index, unshadowed(term, noise));
        });
  }

  private Expr covariance(Expr a, Expr b) {
    Expr correlation = correlations.between(a.name(), b.name());
    if (correlation.is(0)) {
      return correlation;
    }
    Expr covariance = multiply(correlation, sameSubscripts(a, b));
    return isLocal(a) ? Algebra.divide(covariance, space.cellVolume()) : covariance;
  }

  private static Expr same(Expr a, Expr b) {
    return a.name().equals(b.name()) ? sameSubscripts(a, b) : Expr.ZERO;
  }

  static Expr sameSubscripts(Expr a, Expr b) {
    Expr same = Expr.ONE;
    for (int i = 0; i < a.args().size(); i++) {
      if (!a.arg(i).equals(b.arg(i))) {
        same = multiply(same, Expr.of(Op.EQUAL, a.arg(i), b.arg(i)));
      }
    }
    return same;
  }

  private static boolean isLocal(Expr noise) {
    return noise.contains(Op.AXIS);
  }

  private Variable owner(Expr state) {
    return requireNonNull(variables.get(state.name()));
  }

  private LinearForm separate(Variable variable) {
    LinearForm linear = requireNonNull(split.get(variable.name()));
    if (linear.mixed()) {
      throw tangled(variable);
    }
    return linear;
  }

  private static InputException tangled(Variable variable) {
    return variable
        .location()
        .error(
            "white noise is mixed across indices or cells here, so its Itô term cannot be derived."
                + " Use euler with ito or heun with stratonovich, and leave this state out of"
                + " positive.");
  }
}
