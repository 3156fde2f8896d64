package org.manyfold.solver;

import java.util.List;
import org.manyfold.lower.Bindings;
import org.manyfold.lower.CodegenContext;
import org.manyfold.simd.Buffer;
import org.manyfold.simd.Kernel;
import org.manyfold.simd.LaneGroup;

/**
 * The pieces into which events cut a step, for those who watch the whole path. A jump is a piece of
 * no length. What is left of a step for the sample to see is the whole of it, or such a piece.
 *
 * @param context whose step is the length of the latest piece of each lane
 * @param inputs at the end of that piece, for routines with the parity of the next sample
 * @param fresh 1 in the lanes that have just taken a piece
 */
public record PathSegments(
    CodegenContext context, Bindings inputs, Buffer fresh, List<Listener> listeners) {
  /** Told after each piece, with the sample that ends its step. */
  @FunctionalInterface
  public interface Listener {
    void taken(Kernel kernel, LaneGroup group, long sample);
  }

  public void listen(Listener listener) {
    listeners.add(listener);
  }

  void announce(Kernel kernel, LaneGroup group, long sample) {
    for (int i = 0; i < listeners.size(); i++) {
      listeners.get(i).taken(kernel, group, sample);
    }
  }
}
