package org.manyfold.model;

/**
 * The choices that decide the bits of a run. A result folder keeps those of the release that
 * started it, so that it replays and extends to the same bits.
 */
public enum Numerics {
  /** As the next, with Box-Muller normals, and rates as written but for their reciprocals. */
  RELEASE_0_1,
  /**
   * Euler's scheme for additive noise, crossings and walls seen at samples and steps, a tolerance
   * that is absolute below 1, and no measures of a run that diverged.
   */
  RELEASE_0_2,
  CURRENT;

  public static Numerics of(String release) {
    return release.startsWith("0.1.")
        ? RELEASE_0_1
        : release.startsWith("0.2.") ? RELEASE_0_2 : CURRENT;
  }

  public boolean isBefore03() {
    return compareTo(RELEASE_0_2) <= 0;
  }
}
