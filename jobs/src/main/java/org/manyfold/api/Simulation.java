package org.manyfold.api;

import java.util.List;

/**
 * A Monte Carlo experiment written in Java, which takes the place of a study's equations.
 *
 * <p>The class is public and has a public constructor without arguments. Each realization gets a
 * new instance. Results are reproducible as long as all randomness comes from {@link
 * Realization#random()} and no static state changes.
 */
public interface Simulation {
  /** The names of the numbers that a realization may report. */
  default List<String> measures() {
    return List.of();
  }

  /** The names of the ways in which a realization may end. */
  default List<String> outcomes() {
    return List.of();
  }

  /**
   * Runs one realization.
   *
   * @throws Exception to fail this realization alone; its message is kept in the column {@code
   *     reason}
   */
  void run(Realization realization) throws Exception;
}
