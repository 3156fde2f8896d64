package org.manyfold.observe;

import org.manyfold.expr.Expr;
import org.manyfold.lanes.Buffer;
import org.manyfold.lanes.Group;
import org.manyfold.lanes.Kernel;
import org.manyfold.study.Schedule;

/** How stop rules, first passages and extremes see a realization, and where it ends. */
interface Watching {
  /** The number, from 1, of the outcome whose stop rule ends a lane; 0 if none does. */
  Buffer stopped();

  /** The value at the end of the run. */
  Watch last(Expr e);

  Watch firstTime(Expr condition);

  WindowWatches.Total extreme(Expr e, Schedule window, boolean upper);

  /** Completes the code, once all watches are made. */
  void finish();

  /** Makes the watches current, at a sample at which some lane ends. */
  void takeEnd(Kernel kernel, Group group, Run[] runs, long sample);

  double endTime(Group group, int lane, long sample);
}
