package org.manyfold.observe;

import org.manyfold.expr.Expr;
import org.manyfold.simd.Buffer;
import org.manyfold.simd.Kernel;
import org.manyfold.simd.LaneGroup;
import org.manyfold.study.SampleSchedule;

/** How stop rules, first passages and extremes see a realization, and where it ends. */
interface Monitor {
  /** The number, from 1, of the outcome whose stop rule ends a lane; 0 if none does. */
  Buffer stopped();

  /** The value at the end of the run. */
  ReducedValue last(Expr e);

  ReducedValue firstTime(Expr condition);

  WindowReductions.Total extreme(Expr e, SampleSchedule window, boolean upper);

  /** Completes the code, once all time reductions are made. */
  void finish();

  /** Makes the time reductions current, at a sample at which some lane ends. */
  void takeEnd(Kernel kernel, LaneGroup group, LiveRun[] runs, long sample);

  double endTime(LaneGroup group, int lane, long sample);
}
