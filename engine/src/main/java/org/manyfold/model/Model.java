package org.manyfold.model;

import java.util.List;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Derivative;
import org.manyfold.expr.Expr;

/**
 * A model ready to be integrated: its rates are in the calculus of its scheme.
 *
 * @param variables ordered so that each initial value needs only earlier ones
 * @param sources ordered by name, so that the order in the file does not matter
 * @param tolerance of {@code dopri5}
 * @param account the model as understood, line by line, for the user to read
 */
public record Model(
    List<Variable> variables,
    List<Source> sources,
    Correlations correlations,
    Space space,
    Timing timing,
    Scheme scheme,
    Tolerance tolerance,
    Calculus calculus,
    NoiseRule noiseRule,
    Numerics numerics,
    List<String> account) {

  public Variable variable(String name) {
    return variables.stream()
        .filter(variable -> variable.name().equals(name))
        .findFirst()
        .orElseThrow();
  }

  public List<Source> noises() {
    return sources.stream().filter(Source::isNoise).toList();
  }

  public boolean hasImplicitDiffusion() {
    return variables.stream().anyMatch(variable -> !variable.diffusivity().is(0));
  }

  /** Whether crossings and extremes are sought between the samples too. */
  public boolean watchesPath() {
    return !timing.sampleGiven() && scheme != Scheme.MAP && !numerics.isBefore03();
  }

  /** The derivative of an expression in time, along the rates. */
  public Expr change(Expr e) {
    return Algebra.add(
        Derivative.partial(e, Expr.TIME),
        Derivative.along(
            e, state -> variable(state.name()).at(state, variable(state.name()).rate())));
  }
}
