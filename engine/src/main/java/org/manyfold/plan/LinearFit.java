package org.manyfold.plan;

import org.manyfold.stats.Estimate;
import org.manyfold.stats.StudentQuantile;

/** A straight line through a residual, with an uncertain slope, and the root that it implies. */
record LinearFit(Residual through, double slope, double slopeError) {
  /** Through two residuals, anchored where the errors of height and slope are independent. */
  static LinearFit between(Residual a, Residual b) {
    double variance = a.se() * a.se() + b.se() * b.se();
    double share = variance == 0 ? 0.5 : a.se() * a.se() / variance;
    double run = b.at() - a.at();
    Residual anchor =
        new Residual(
            a.at() + share * run,
            a.samples() + b.samples(),
            a.value() + share * (b.value() - a.value()),
            b.se() * Math.sqrt(share));
    return new LinearFit(anchor, (b.value() - a.value()) / run, Math.sqrt(variance) / run);
  }

  double root() {
    return through.at() - through.value() / slope;
  }

  /** The root with the 95% interval of Fieller (1954), which is unbounded if the slope may be 0. */
  Estimate estimate() {
    double z = StudentQuantile.NORMAL_975;
    double doubt = z * slopeError / slope * (z * slopeError / slope);
    if (!(doubt < 1)) {
      return new Estimate(root(), Double.NaN, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    }
    double offset = root() - through.at();
    double se = through.se() / Math.abs(slope);
    double half = Math.sqrt(doubt * offset * offset + (1 - doubt) * z * z * se * se) / (1 - doubt);
    double centre = through.at() + offset / (1 - doubt);
    return new Estimate(root(), se, centre - half, centre + half);
  }
}
