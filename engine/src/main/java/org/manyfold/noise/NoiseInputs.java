package org.manyfold.noise;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.manyfold.lower.Bindings;
import org.manyfold.lower.ElementEmitter;
import org.manyfold.lower.LoopBuilder;
import org.manyfold.simd.LoopNest;
import org.manyfold.simd.Value;

/** The random leaves of expressions, as one step sees them. */
public interface NoiseInputs {
  /**
   * Adds the random leaves to some inputs. White noise is read as a standard normal.
   *
   * @param fraction how far into the step coloured noise is read; null for its start
   */
  Bindings addTo(Bindings bindings, @Nullable Function<ElementEmitter, Value> fraction);

  /** The draws that are left to the step, so that a plane of noise need not fill the cache. */
  default List<LoopNest> rowLoops(LoopBuilder builder) {
    return List.of();
  }
}
