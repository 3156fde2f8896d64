package org.manyfold.solver;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.manyfold.expr.Expr;
import org.manyfold.lower.CodegenContext;
import org.manyfold.lower.ElementEmitter;
import org.manyfold.lower.Field;
import org.manyfold.random.Variates;
import org.manyfold.simd.Buffer;
import org.manyfold.simd.LaneGroup;
import org.manyfold.simd.Value;

/**
 * Draws when a Brownian bridge first meets a boundary, given that it does: the time before over the
 * time after is inverse Gaussian (Michael, Schucany and Haas 1976, Am. Stat. 30, 88). The first of
 * many crossings would come too late if each were put at its usual time.
 */
final class HittingTimes {
  private final EventDetection.Findings findings;
  private final StepSegment segment;

  /** The distances from the boundary at both ends of the piece, in standard deviations. */
  private final Field before;

  private final Field after;

  HittingTimes(CodegenContext context, StepSegment segment, EventDetection.Findings findings) {
    this.findings = findings;
    this.segment = segment;
    before = context.packed(findings.event().domain());
    after = context.packed(findings.event().domain());
  }

  void note(ElementEmitter at, ElementEmitter start, Expr margin, Expr variance) {
    Value sd = start.value(variance).sqrt();
    at.store(before, start.value(margin).abs().over(sd));
    at.store(after, at.value(margin).abs().over(sd));
  }

  /** Replaces the shares of the crossings that noise made, and takes them into the first. */
  void draw(LaneGroup group, int elements) {
    Buffer shares = findings.share().buffer();
    for (int lane = segment.nextActive(group, 0);
        lane < group.live();
        lane = segment.nextActive(group, lane + 1)) {
      for (int element = 0; element < elements; element++) {
        if (group.get(shares, element, lane) <= 1
            && group.get(findings.margin().buffer(), element, lane) < 0) {
          double share =
              share(
                  group.get(before.buffer(), element, lane),
                  group.get(after.buffer(), element, lane));
          group.set(shares, element, lane, share);
          group.set(
              segment.firstRough, 0, lane, Math.min(share, group.get(segment.firstRough, 0, lane)));
        }
      }
    }
  }

  /** Its random bits are hashed from the distances, so events with one condition fire together. */
  private static double share(double a, double b) {
    UniformRandomProvider random = Variates.seededBy(a + 3 * b);
    double normal = ZigguratSampler.NormalizedGaussian.of(random).sample();
    double half = normal * normal / 2;
    double early = a * b + half + Math.sqrt(half * (2 * a * b + half));
    double rest = random.nextDouble() * (early + a * b) <= early ? early : a * b * (a * b) / early;
    double share = a * a / (a * a + rest);
    return share <= 1 ? share : 0;
  }
}
