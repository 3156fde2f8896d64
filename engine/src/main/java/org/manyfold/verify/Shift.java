package org.manyfold.verify;

import org.manyfold.stats.StudentQuantile;

/**
 * How far a refinement moves one quantity.
 *
 * @param subject the measure, outcome or derived quantity that it is a statistic of
 * @param negligible the largest shift that does not matter to the published value
 * @param informative the largest bound that says anything
 * @param sensitive whether it rests on a single run that a nudge moves about as far
 */
record Shift(
    String subject,
    String quantity,
    long samples,
    double value,
    double shift,
    double se,
    double negligible,
    double informative,
    boolean sensitive) {
  /** The three answers. */
  enum Verdict {
    NO_BIAS_SEEN,
    BIASED,
    TOO_FEW_RUNS
  }

  /** Bonferroni's share of the chance of any false alarm goes to each comparison. */
  private double margin(double alarm) {
    return se == 0
        ? 0
        : samples < 2
            ? Double.NaN
            : se * StudentQuantile.student(1 - alarm / 2, (double) (samples - 1));
  }

  double bound(double alarm) {
    return Math.abs(shift) + margin(alarm);
  }

  Verdict verdict(double alarm) {
    if (Math.abs(shift) > Math.max(margin(alarm), negligible)) {
      return sensitive ? Verdict.TOO_FEW_RUNS : Verdict.BIASED;
    }
    return bound(alarm) <= informative ? Verdict.NO_BIAS_SEEN : Verdict.TOO_FEW_RUNS;
  }
}
