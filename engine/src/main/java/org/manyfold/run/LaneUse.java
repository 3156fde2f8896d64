package org.manyfold.run;

import java.io.Serializable;

/**
 * Steps that were taken.
 *
 * @param useful those of live realizations
 * @param all with those of the lanes that idled beside them
 */
public record LaneUse(double useful, double all) implements Serializable {
  public static final LaneUse NONE = new LaneUse(0, 0);

  public LaneUse plus(LaneUse other) {
    return new LaneUse(useful + other.useful, all + other.all);
  }

  public double share() {
    return useful / all;
  }
}
