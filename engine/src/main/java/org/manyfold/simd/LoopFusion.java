package org.manyfold.simd;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Deals the parts of a loop nest and of its companions out to methods. */
final class LoopFusion {
  /**
   * More than a part may have alone, as a generator's calls are light. HotSpot 17 still compiles
   * 173 without boxing when two generators share a method, but not always 162 when three do.
   */
  private static final int MOST_CALLS = 150;

  private static final int MOST_PARTS = 3;

  private LoopFusion() {}

  /** The parts of each method. A companion joins the method before it, if there is room. */
  static List<List<MethodFragment>> of(LoopNest nest, @Nullable Loop inner, SpillSlots spillSlots) {
    List<List<MethodFragment>> methods = new ArrayList<>();
    addEach(LoopFission.split(nest, inner, false, spillSlots), methods);
    for (LoopNest companion : nest.companions) {
      List<MethodFragment> parts = LoopFission.split(companion, inner, false, spillSlots);
      List<MethodFragment> last = methods.get(methods.size() - 1);
      if (parts.size() == 1
          && last.size() < MOST_PARTS
          && calls(last) + calls(parts) <= MOST_CALLS) {
        last.addAll(parts);
      } else {
        addEach(parts, methods);
      }
    }
    return methods;
  }

  private static void addEach(List<MethodFragment> parts, List<List<MethodFragment>> methods) {
    parts.forEach(fragment -> methods.add(new ArrayList<>(List.of(fragment))));
  }

  private static int calls(List<MethodFragment> parts) {
    return parts.stream().mapToInt(MethodFragment::vectorCalls).sum();
  }
}
