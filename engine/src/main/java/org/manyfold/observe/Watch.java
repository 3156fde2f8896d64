package org.manyfold.observe;

import org.manyfold.lanes.Group;

/** Gives one number for a realization that has ended; NaN if there is none. */
@FunctionalInterface
interface Watch {
  double value(Group group, int lane, Run run, long lastSample);
}
