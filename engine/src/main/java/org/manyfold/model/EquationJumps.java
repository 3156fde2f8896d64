package org.manyfold.model;

import static java.util.stream.Collectors.toSet;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;

/** The jumps of the equations that a derivative would miss. */
public final class EquationJumps {
  private EquationJumps() {}

  /** A jump that a perturbation would shift. Clocks and drawn parameters do not count. */
  public static Optional<Expr> inRate(Variable variable, List<Variable> all) {
    return Discontinuities.find(variable.rate(), among(all, other -> !other.rate().isConstant()));
  }

  /** A jump of a noise's amplitude that noise crosses back and forth. */
  public static Optional<Expr> inAmplitude(Variable variable, List<Variable> all) {
    Expr noise = NoiseTerms.noiseOf(variable.rate());
    return variable.role() == Variable.Role.TANGENT || !noise.containsAny(Op.SWITCHES)
        ? Optional.empty()
        : Discontinuities.find(noise, among(all, other -> other.rate().contains(Op.WHITE)));
  }

  private static Predicate<Expr> among(List<Variable> all, Predicate<Variable> wanted) {
    Set<String> names = all.stream().filter(wanted).map(Variable::name).collect(toSet());
    return state -> names.contains(state.name());
  }
}
