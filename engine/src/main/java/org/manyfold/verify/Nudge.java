package org.manyfold.verify;

import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import org.manyfold.infer.Derivation;

/**
 * What the first realizations say of the shifts that mean nothing.
 *
 * @param move of a quantity, when the initial values change in their twelfth digit
 * @param scale of the measure with a number; see {@link Scales}
 */
record Nudge(ToDoubleFunction<Derivation> move, IntToDoubleFunction scale) {
  /** Excuses no shift. */
  static final Nudge UNKNOWN = new Nudge(quantity -> 0, measure -> 0);
}
