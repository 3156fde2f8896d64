package org.manyfold.transform;

import java.util.Optional;
import java.util.function.BinaryOperator;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Expr;
import org.manyfold.input.Words;
import org.manyfold.model.Calculus;
import org.manyfold.model.EquationJumps;
import org.manyfold.model.Model;
import org.manyfold.model.NoiseRule;
import org.manyfold.model.NoiseTerms;
import org.manyfold.model.Revision;

/**
 * Makes a scheme converge to the declared calculus: by the drift, or else by a {@link NoiseRule}.
 */
final class DriftConversion {
  /** A jump leaves an error of the noise in one substep, which a smaller step does not remove. */
  private static final int SUBSTEPS = 32;

  private DriftConversion() {}

  static Model apply(Model model, PassContext context) {
    if (model.isMap()) {
      return model;
    }
    Optional<Expr> jump =
        model.variables().stream()
            .flatMap(v -> EquationJumps.inAmplitude(v, context.written().variables()).stream())
            .findFirst();
    boolean ito = model.calculus() == Calculus.ITO;
    if (jump.isPresent() && model.scheme().formula().stages() > 1) {
      int substeps = ito ? 1 : context.finer() ? 2 * SUBSTEPS : SUBSTEPS;
      return model.with(model.variables(), model.sources(), new NoiseRule(ito, substeps));
    }
    if (jump.isPresent() && !ito && model.has(Revision.JUMPS_REFUSED)) {
      throw context
          .schemeLocation()
          .error(
              "the amplitude of the noise jumps at "
                  + Words.quote(jump.get().toString())
                  + ", where this scheme cannot follow Stratonovich's calculus. Use heun.");
    }
    if (model
        .scheme()
        .whiteNoise()
        .filter(noise -> noise.calculus() != model.calculus())
        .isEmpty()) {
      return model;
    }
    NoiseTerms terms = model.noiseTerms();
    BinaryOperator<Expr> convert = ito ? Algebra::subtract : Algebra::add;
    return model.mapRates(variable -> convert.apply(variable.rate(), terms.itoDrift(variable)));
  }
}
