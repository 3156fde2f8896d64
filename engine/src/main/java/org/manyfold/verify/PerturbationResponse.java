package org.manyfold.verify;

import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import org.manyfold.infer.DeltaMethod;

/**
 * What the first realizations say of the shifts that mean nothing.
 *
 * @param move of a quantity, when the initial values change in their twelfth digit
 * @param scale of the measure with a number; see {@link ReferenceScales}
 */
record PerturbationResponse(ToDoubleFunction<DeltaMethod> move, IntToDoubleFunction scale) {
  /** Excuses no shift. */
  static final PerturbationResponse UNKNOWN = new PerturbationResponse(quantity -> 0, measure -> 0);
}
