package org.manyfold.crossing;

import org.manyfold.lower.ElementEmitter;
import org.manyfold.simd.Value;

/** The last move of a state, which puts it on a boundary. */
public final class BoundaryMove {
  private BoundaryMove() {}

  /** What is left of a state that the boundary puts at zero is rounding, and is dropped. */
  public static Value apply(ElementEmitter at, Value old, Value change) {
    Value moved = old.plus(change);
    return moved.abs().ifLess(old.abs().times(1e-12), at.constant(0), moved);
  }
}
