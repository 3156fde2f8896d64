package org.manyfold.plan;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.manyfold.input.Numbers;
import org.manyfold.stats.Estimate;

/**
 * Narrows one bracket down to a crossing.
 *
 * <p>Pairs of values close in on it and measure the slope. Then each round runs at the best guess
 * so far, as in Robbins and Monro (1951), so that curvature does not bias the answer. Where the
 * quantity is exact, or jumps, the bracket of settled signs shrinks until it is the answer.
 */
final class StochasticRootFinder {
  private static final int SECTIONS = 8;

  /** How far from the root the slope is measured, in units of the wanted half-width. */
  private static final double SLOPE_REACH = 12;

  /** A pair has to place the root within this share of its reach. */
  private static final double PAIR_PRECISION = 0.22;

  /** A slope that falls below this share of the last, wider one has not settled. */
  private static final double STEADY_SLOPE = 0.6;

  /** A pair whose root lies further than this share of its reach from its middle may be bent. */
  private static final double CENTRED = 0.4;

  private static final double STRAIGHT_SLOPE = 0.7;

  private final ResidualSamples sampled;
  private final double within;
  private final long least;
  private final boolean commonStreams;
  private final boolean testsSlope;
  private Residual below;
  private Residual above;
  private boolean several;

  /** A wary one tests whether a slope holds near the root, as that of a rare event does not. */
  StochasticRootFinder(
      ResidualSamples sampled,
      List<Residual> bracket,
      double within,
      long least,
      boolean commonStreams,
      boolean wary) {
    this.testsSlope = wary;
    this.sampled = sampled;
    this.within = within;
    this.least = least;
    this.commonStreams = commonStreams;
    below = bracket.get(0);
    above = bracket.get(1);
  }

  Crossing locate() {
    Residual firstBelow = below;
    Residual firstAbove = above;
    Crossing crossing;
    try {
      Estimate root = narrow();
      crossing = crossing(root, several ? Crossing.Verdict.ONE_OF_SEVERAL : Crossing.Verdict.FOUND);
    } catch (ResidualSamples.Halt halt) {
      crossing = crossing(bracket(), halt.verdict);
    }
    return crossing.verdict() != Crossing.Verdict.UNFINISHED && isPole(firstBelow, firstAbove)
        ? new Crossing(Double.NaN, below.at(), above.at(), sampled.spent(), Crossing.Verdict.POLE)
        : crossing;
  }

  /**
   * Towards a root the residuals shrink, towards a jump they level off, and towards a pole they
   * grow.
   */
  private boolean isPole(Residual firstBelow, Residual firstAbove) {
    double narrowed = (firstAbove.at() - firstBelow.at()) / (above.at() - below.at());
    double grown =
        Math.min(Math.abs(below.value()), Math.abs(above.value()))
            / Math.min(Math.abs(firstBelow.value()), Math.abs(firstAbove.value()));
    boolean bothGrew =
        Math.abs(below.value()) >= Math.abs(firstBelow.value())
            && Math.abs(above.value()) >= Math.abs(firstAbove.value());
    return below.denominators() * above.denominators() < 0
        || (bothGrew && grown > Math.max(2, Math.sqrt(narrowed)));
  }

  private Crossing crossing(Estimate root, Crossing.Verdict verdict) {
    return new Crossing(root.value(), root.low(), root.high(), sampled.spent(), verdict);
  }

  private Estimate bracket() {
    return new Estimate(LinearFit.between(below, above).root(), Double.NaN, below.at(), above.at());
  }

  private Estimate narrow() {
    LinearFit line = LinearFit.between(below, above);
    double reach = bracket().halfWidth();
    while (bracket().halfWidth() > within) {
      if (below.se() == 0 && above.se() == 0) {
        section();
        continue;
      }
      reach =
          Math.min(
              bracket().halfWidth(),
              reach > 1.3 * SLOPE_REACH * within
                  ? Math.max(reach / 3, SLOPE_REACH * within)
                  : reach / 1.5);
      reach = Math.max(reach, within / 2);
      double centre = Math.max(below.at() + reach, Math.min(above.at() - reach, line.root()));
      LinearFit next = pair(rounded(centre - reach), rounded(centre + reach));
      boolean steady =
          next != null
              && next.slope() / line.slope() > STEADY_SLOPE
              && (!testsSlope || isStraight(next, centre, reach));
      line = next != null ? next : LinearFit.between(below, above);
      Estimate root = steady && reach <= 1.3 * SLOPE_REACH * within ? approach(line, reach) : null;
      if (root != null) {
        return root;
      }
      if (reach <= within / 2) {
        section();
      }
    }
    return bracket();
  }

  /** Whether the half of a pair that holds its root is about as steep as the whole. */
  private boolean isStraight(LinearFit pair, double centre, double reach) {
    if (reach > 1.3 * SLOPE_REACH * within || Math.abs(pair.root() - centre) <= CENTRED * reach) {
      return true;
    }
    double end = rounded(centre + Math.copySign(reach, pair.root() - centre));
    double middle = rounded(centre);
    sampled.sample(List.of(middle), pair.through().samples() / 2);
    return LinearFit.between(sampled.at(end), sampled.at(middle)).slope() / pair.slope()
        > STRAIGHT_SLOPE;
  }

  /** Looks all along the bracket, with more realizations each time that does not narrow it. */
  private void section() {
    double width = above.at() - below.at();
    List<Double> values =
        IntStream.range(1, SECTIONS)
            .mapToObj(i -> rounded(below.at() + width * i / SECTIONS))
            .toList();
    long most = values.stream().mapToLong(sampled::samples).min().orElseThrow();
    sampled.sample(values, Math.max(least, 4 * most));
    tighten();
    if (values.stream().map(sampled::at).allMatch(residual -> residual.se() == 0)
        && above.at() - below.at() == width) {
      // The doubles hold nothing between the two ends.
      throw new ResidualSamples.Halt(Crossing.Verdict.MAX_REACHED);
    }
  }

  /** The line through two values, or null if the crossing is not between or near them. */
  private @Nullable LinearFit pair(double a, double b) {
    sampled.sample(List.of(a, b), least);
    while (true) {
      tighten();
      LinearFit line = LinearFit.between(sampled.at(a), sampled.at(b));
      double excess = line.estimate().halfWidth() / (PAIR_PRECISION * (b - a) / 2);
      if (sampled.at(a).sign() * sampled.at(b).sign() > 0 || a == b) {
        return null;
      }
      if (excess <= 1) {
        return line;
      }
      long samples = Math.min(sampled.samples(a), sampled.samples(b));
      sampled.sample(
          List.of(a, b),
          (long) Math.ceil(samples * Math.max(1.25, Math.min(2.5, excess * excess))));
    }
  }

  /** The root from runs near it, or null if the line does not describe them. */
  private @Nullable Estimate approach(LinearFit pair, double reach) {
    Set<Double> near = new TreeSet<>();
    LinearFit line = pair;
    long more = Math.max(least, pair.through().samples() / 2);
    while (true) {
      double value = rounded(Math.max(below.at(), Math.min(above.at(), line.root())));
      if (commonStreams) {
        // Values that share their noise cannot be pooled, so each round starts afresh.
        more += near.stream().mapToLong(sampled::samples).sum();
        near.clear();
      }
      near.add(value);
      sampled.sample(
          List.of(value), sampled.samples(value) + Math.max(1, Math.min(more, sampled.left())));
      tighten();
      Residual latest = sampled.at(value);
      if (latest.sign() != 0 && Math.abs(latest.value() / pair.slope()) > reach / 4) {
        return null;
      }
      line = new LinearFit(pooled(near), pair.slope(), pair.slopeError());
      // Up to the place of the runs, in case the curve is steeper there than the line.
      Estimate fit = line.estimate();
      Estimate root =
          new Estimate(
              fit.value(),
              fit.se(),
              Math.min(fit.low(), line.through().at()),
              Math.max(fit.high(), line.through().at()));
      double excess = root.halfWidth() / within;
      if (excess <= 1) {
        return root;
      }
      more =
          (long)
              Math.ceil(
                  line.through().samples()
                      * Math.max(0.04, Math.min(1, 0.8 * (excess * excess - 1))));
      more = Math.max(more, least);
    }
  }

  private Residual pooled(Set<Double> values) {
    long samples = values.stream().mapToLong(sampled::samples).sum();
    double at = 0;
    double residual = 0;
    double variance = 0;
    for (double value : values) {
      Residual part = sampled.at(value);
      double weight = (double) part.samples() / samples;
      at += weight * value;
      residual += weight * part.value();
      variance += weight * part.se() * weight * part.se();
    }
    return new Residual(at, samples, residual, Math.sqrt(variance));
  }

  private void tighten() {
    List<List<Residual>> inside = sampled.brackets(below.at(), above.at());
    several |= inside.size() > 1;
    if (!inside.isEmpty()) {
      below = inside.get(0).get(0);
      above = inside.get(0).get(1);
    }
  }

  /** To a few digits beyond the wanted precision, so that the tables hold readable values. */
  private double rounded(double value) {
    BigDecimal unit = Numbers.decimal(within);
    double near =
        new BigDecimal(value)
            .setScale(unit.scale() - unit.precision() + 3, RoundingMode.HALF_EVEN)
            .doubleValue();
    return Math.max(below.at(), Math.min(above.at(), near)) + 0.0;
  }
}
