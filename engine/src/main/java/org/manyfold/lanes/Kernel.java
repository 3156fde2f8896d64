package org.manyfold.lanes;

/** Compiled routines. Generated classes extend this one. */
public abstract class Kernel {
  /** Runs a routine on the live lanes of a group. */
  public final void run(Routine routine, Group group, int parity) {
    call(routine.id, group.reals, group.bits, group.shared, group.vectors(), parity);
  }

  protected abstract void call(
      int routine, double[] reals, long[] bits, double[] shared, int vectors, int parity);
}
