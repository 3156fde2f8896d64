package org.manyfold.transform;

import org.manyfold.expr.Algebra;
import org.manyfold.model.Calculus;
import org.manyfold.model.Model;
import org.manyfold.model.NoiseTerms;

/** Turns the equation of a positive state into that of its logarithm, by Itô's lemma if need be. */
final class Logarithms {
  private Logarithms() {}

  static Model apply(Model model) {
    if (model.isMap()) {
      return model;
    }
    Model relative =
        model.mapVariables(
            v -> v.storesLogarithm() ? v.asLogarithm(Algebra.cancel(v.rate(), v.written())) : v);
    if (model.calculus() != Calculus.ITO) {
      return relative;
    }
    NoiseTerms terms = relative.noiseTerms();
    return relative.mapRates(
        v ->
            v.storesLogarithm()
                ? Algebra.subtract(v.rate(), Algebra.multiply(0.5, terms.variance(v)))
                : v.rate());
  }
}
