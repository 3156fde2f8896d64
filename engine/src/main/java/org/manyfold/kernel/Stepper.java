package org.manyfold.kernel;

import org.jspecify.annotations.Nullable;
import org.manyfold.lanes.Group;
import org.manyfold.lanes.Kernel;
import org.manyfold.lanes.Routine;

/** Moves the lanes of a group from one sample to a later one. */
interface Stepper {
  /** The states at a sample. */
  States sampled();

  /** Adds what the stepper needs once the initial values stand in {@link #sampled}. */
  void addStart(Routine routine);

  void advance(Kernel kernel, Group group, long fromSample, long toSample, Pulse pulse);

  /** Instructions per lane and step of the clock; a guess where steps adapt. */
  double work();

  /** Why a lane could not be moved on, if so. */
  default @Nullable Failure failure(Group group, int lane) {
    return null;
  }
}
