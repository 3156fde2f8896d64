package org.manyfold.lanes;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Deals the parts of a pass and of its companions out to methods. */
final class Methods {
  /**
   * More than a part may have alone, as a generator's calls are light. HotSpot 17 still compiles
   * 173 without boxing when two generators share a method, but not always 162 when three do.
   */
  private static final int MOST_CALLS = 150;

  private static final int MOST_PARTS = 3;

  private Methods() {}

  /** The parts of each method. A companion joins the method before it, if there is room. */
  static List<List<Part>> of(Pass pass, @Nullable Loop inner, Scratch scratch) {
    List<List<Part>> methods = new ArrayList<>();
    addEach(Splitter.split(pass, inner, scratch), methods);
    for (Pass companion : pass.companions) {
      List<Part> parts = Splitter.split(companion, inner, scratch);
      List<Part> last = methods.get(methods.size() - 1);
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

  private static void addEach(List<Part> parts, List<List<Part>> methods) {
    parts.forEach(part -> methods.add(new ArrayList<>(List.of(part))));
  }

  private static int calls(List<Part> parts) {
    return parts.stream().mapToInt(Part::vectorCalls).sum();
  }
}
