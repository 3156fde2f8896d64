package org.manyfold.simd;

/** Compiled routines. Generated classes extend this one. */
public abstract class Kernel {
  /** Runs a routine on the live lanes of a group. */
  public final void run(Routine routine, LaneGroup group, int parity) {
    group.keepAligned();
    call(
        routine.id,
        group.reals,
        group.realsInUse.start(),
        group.bits,
        group.bitsInUse.start(),
        group.shared,
        group.vectors(),
        parity);
  }

  protected abstract void call(
      int routine,
      double[] reals,
      int firstReal,
      long[] bits,
      int firstBits,
      double[] shared,
      int vectors,
      int parity);
}
