package org.manyfold.infer;

import java.io.Serializable;
import java.util.Optional;
import org.manyfold.results.Tally;
import org.manyfold.stats.Estimate;

/** One statistic at one point, and how much each realization moves it. */
interface Statistic extends Serializable {
  /** NaN if it does not exist. */
  double value();

  /** The realizations that it rests on. */
  long samples();

  /** The squares of these add up to the squared standard error. */
  double influence(Tally tally, int row);

  /** Its own interval, where that is not the value plus and minus a multiple of its error. */
  default Optional<Estimate> interval() {
    return Optional.empty();
  }

  /** Of a probability, or the mean of an indicator: the count of the rarer side. Else -1. */
  default long rarer() {
    return -1;
  }

  /** Whether it moves among so few values that no normal law describes its error. */
  default boolean isCoarse() {
    return false;
  }

  /** How far it can jump between two samples whose influences are alike. */
  default double grain() {
    return 0;
  }
}
