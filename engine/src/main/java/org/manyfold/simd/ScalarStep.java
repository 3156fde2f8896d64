package org.manyfold.simd;

/**
 * Plain Java between two loop nests of a routine, for what lanes cannot do: a search, a rejection
 * loop, or a choice of what to run. It must not let one lane's values affect another's.
 */
@FunctionalInterface
public interface ScalarStep {
  void run(Kernel kernel, LaneGroup group, int parity);
}
