package org.manyfold.plan;

import org.manyfold.stats.Estimate;
import org.manyfold.study.Effort;

/** A precision, and how near an estimate has come to it. */
public record PrecisionGoal(
    Effort.Precision precision, Estimate estimate, long samples, boolean random) {
  /** A spread of zero may only mean that a rare event is still to come. */
  private static final long SAMPLES_WITHOUT_SPREAD = 1024;

  private static final double MOST_GROWTH = 4;
  private static final double LEAST_GROWTH = 1.05;

  /** A round goes only part of the way, as the need is itself an estimate. */
  private static final double CAUTION = 0.75;

  /** How a point stands. */
  public enum Verdict {
    MET,
    NO_SPREAD,
    MAX_REACHED,
    NOT_MET
  }

  /** The half-width that is asked for. */
  public double target() {
    return precision.within() * (precision.relative() ? Math.abs(estimate.value()) : 1);
  }

  public Verdict verdict() {
    if (!random
        || (estimate.halfWidth() == 0
            && samples >= Math.min(precision.most(), SAMPLES_WITHOUT_SPREAD))) {
      return Verdict.NO_SPREAD;
    }
    if (estimate.halfWidth() > 0 && estimate.halfWidth() <= target()) {
      return Verdict.MET;
    }
    return samples >= precision.most() ? Verdict.MAX_REACHED : Verdict.NOT_MET;
  }

  /** The samples after one more round. */
  long nextSamples() {
    double excess = estimate.halfWidth() / target();
    double growth =
        excess > 0
            ? Math.max(LEAST_GROWTH, Math.min(MOST_GROWTH, StrictMath.pow(excess, 2 * CAUTION)))
            : 2;
    return Math.min(precision.most(), (long) Math.ceil(samples * growth));
  }
}
