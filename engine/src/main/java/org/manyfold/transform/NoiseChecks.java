package org.manyfold.transform;

import java.util.List;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.model.Model;
import org.manyfold.model.NoiseCommutativity;
import org.manyfold.model.NoiseTerms;
import org.manyfold.model.Variable;

/** Refuses noise that the calculus or the scheme cannot follow. These passes change nothing. */
final class NoiseChecks {
  private NoiseChecks() {}

  static Model refuseColouredTimesItsDriver(Model model) {
    for (Variable variable : model.isMap() ? List.<Variable>of() : model.variables()) {
      NoiseTerms.split(variable)
          .coefficients()
          .forEach(
              (white, amplitude) -> {
                for (Expr coloured : amplitude.find(Op.COLOURED)) {
                  if (!model.correlations().between(white.name(), coloured.name()).is(0)) {
                    throw variable
                        .location()
                        .error(
                            white.name()
                                + " multiplies "
                                + coloured.name()
                                + ", whose driving noise it is correlated with. Give "
                                + coloured.name()
                                + " an equation of its own, so that the calculus applies to it.");
                  }
                }
              });
    }
    return model;
  }

  static Model requireCommuting(Model model, PassContext context) {
    if (!model.scheme().needsCommutingNoise()) {
      return model;
    }
    if (model.variables().stream()
        .anyMatch(v -> NoiseTerms.noiseOf(v.rate()).contains(Op.DELAYED))) {
      throw context
          .schemeLocation()
          .error(
              model.scheme().name()
                  + " has no term for a delay in the amplitude of a noise. Use euler or heun.");
    }
    for (NoiseCommutativity.Condition condition :
        new NoiseCommutativity(model.noiseTerms(), model.variables(), model.sources())
            .conditions()) {
      context
          .requirements()
          .add(
              context.schemeLocation(),
              List.of(condition.difference()),
              point ->
                  condition.holds(point)
                      ? null
                      : model.scheme().name()
                          + " needs noises that commute, and in the equation of "
                          + condition.variable().name()
                          + " the noises "
                          + condition.first()
                          + " and "
                          + condition.second()
                          + " do not. Use euler or heun.");
    }
    return model;
  }
}
