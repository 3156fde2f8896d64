package org.manyfold.api;

import org.apache.commons.rng.SplittableUniformRandomProvider;

/** The inputs of one realization, and where its results go. Only Manyfold implements this. */
public interface Realization {
  /** The value at this point of a parameter under {@code model.parameters} or {@code sweep}. */
  double parameter(String name);

  /** Its number within its point, from 0. */
  long number();

  /** Its own stream, which depends only on the seed, the swept values and the number. */
  SplittableUniformRandomProvider random();

  /** Reports a measure. One that is not reported, or is not finite, is NULL. */
  void measure(String name, double value);

  /** Reports how it ended. Without this it is {@code undecided}. */
  void outcome(String name);
}
