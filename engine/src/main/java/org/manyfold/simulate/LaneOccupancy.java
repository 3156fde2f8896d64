package org.manyfold.simulate;

import java.io.Serializable;

/**
 * Steps that were taken.
 *
 * @param useful those of live realizations
 * @param all with those of the lanes that idled beside them
 */
public record LaneOccupancy(double useful, double all) implements Serializable {
  public static final LaneOccupancy NONE = new LaneOccupancy(0, 0);

  public LaneOccupancy plus(LaneOccupancy other) {
    return new LaneOccupancy(useful + other.useful, all + other.all);
  }

  public double share() {
    return useful / all;
  }
}
