package org.manyfold.crossing;

import org.manyfold.random.Variates;
import org.manyfold.simd.Value;

/**
 * When a Brownian bridge first meets a boundary, given that it does. The time before over the time
 * after is inverse Gaussian (Michael, Schucany and Haas 1976, Am. Stat. 30, 88).
 */
final class HittingTime {
  private HittingTime() {}

  /**
   * As a share of the step, from the distances at both ends in standard deviations. Its random bits
   * are hashed from those, so that events with one condition fire together.
   */
  static Value draw(Value before, Value after) {
    Value word = Variates.hashed(after.fma(3, before));
    Value normal = Variates.nearlyNormal(word);
    Value half = normal.times(normal).times(0.5);
    Value product = before.times(after);
    Value early = half.times(product.fma(2, half)).sqrt().plus(half).plus(product);
    Value rest =
        Variates.uniformOfLowBits(word)
            .times(early.plus(product))
            .ifAtMost(early, early, product.times(product).over(early));
    return before.times(before).over(before.fma(before, rest));
  }
}
