package org.manyfold.random;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.stat.inference.ChiSquareTest;
import org.junit.jupiter.api.Test;

/** The curve and its remainder add up to the normal law of an independent library. */
class NormalRemainderTest {
  private static final NormalDistribution NORMAL = new NormalDistribution();

  private static double argumentOf(double z) {
    double low = 0;
    double high = NormalCurve.END;
    for (int i = 0; i < 60; i++) {
      double middle = (low + high) / 2;
      if (NormalCurve.at(middle) < z) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** The normal law's mass above z, less the curve's. */
  private static double massAbove(double z) {
    return NORMAL.cumulativeProbability(-z)
        - (argumentOf(NormalCurve.LIMIT) - argumentOf(Math.min(z, NormalCurve.LIMIT)));
  }

  @Test
  void theCurveRisesAndItsRemainderLiesBetweenZeroAndTheRectangles() {
    double reached = 0;
    double before = -1;
    for (int r = 0; r < NormalRemainder.RECTANGLES && NormalRemainder.WIDTHS[r] > 0; r++) {
      double width = NormalRemainder.WIDTHS[r];
      assertThat(NormalRemainder.LEFTS[r]).isCloseTo(reached, within(1e-15));
      for (int probe = 0; probe < 500; probe++) {
        double u = NormalRemainder.LEFTS[r] + width * probe / 500;
        double area = NormalRemainder.density(u) * width;
        if (!(area >= 0 && area <= NormalRemainder.AREA && NormalCurve.at(u) > before)) {
          throw new AssertionError("at " + u + " the remainder is " + NormalRemainder.density(u));
        }
        before = NormalCurve.at(u);
      }
      reached = NormalRemainder.LEFTS[r] + width;
    }
    assertThat(before).isGreaterThan(38);
  }

  @Test
  void theRemainderHasTheMassThatTheLanesLeaveToIt() {
    double mass = 0;
    for (int r = 0; r < NormalRemainder.RECTANGLES; r++) {
      double step = NormalRemainder.WIDTHS[r] / 2000;
      for (int probe = 0; probe < 2000; probe++) {
        mass += step * NormalRemainder.density(NormalRemainder.LEFTS[r] + (probe + 0.5) * step);
      }
    }
    assertThat(mass).isCloseTo(0.5 - argumentOf(NormalCurve.LIMIT), within(1e-10));
    assertThat(2 * mass).isCloseTo(0.0012, within(0.00005));
  }

  @Test
  void theSqueezesDecideAsTheDensityWouldAndSeldomLeaveItToDecide() {
    double undecided = 0;
    for (int r = 0; r < NormalRemainder.RECTANGLES; r++) {
      double width = NormalRemainder.WIDTHS[r];
      double under = NormalRemainder.SQUEEZES[2 * r];
      double over = NormalRemainder.SQUEEZES[2 * r + 1];
      for (int probe = 0; probe <= 1000; probe++) {
        double u = NormalRemainder.LEFTS[r] + width * probe / 1000;
        double height = NormalRemainder.density(u) * width / NormalRemainder.AREA;
        // The room to spare is far more than the density can bend between two probes.
        if (!(height > under + 0.001 && height < over - 0.001)) {
          throw new AssertionError(height + " at " + u + " is near " + under + " or " + over);
        }
      }
      undecided += (over - under) / NormalRemainder.RECTANGLES;
    }
    assertThat(undecided).isLessThan(0.05);
  }

  /** As release 0.2.0 made them, whose folders rely on it. */
  @Test
  void replacementsKeepTheirBits() {
    double[] values = new SplittableRandom(2).doubles(3_000_000, 3.53, 5).toArray();
    NormalRemainder.fixUp(values, 0, values.length, 1);
    assertThat(Arrays.hashCode(values)).isEqualTo(-689897998);
  }

  /** As many as three billion normals would need. A false alarm has a chance of 1e-4. */
  @Test
  void replacementsFollowTheRemainderOutToSixStandardDeviations() {
    double edge = argumentOf(NormalCurve.LIMIT);
    double[] values =
        new SplittableRandom(1).doubles(3_500_000, edge, 0.5).map(NormalCurve::at).toArray();
    NormalRemainder.fixUp(values, 0, values.length, 1);
    int bins = 58;
    long[] counts = new long[bins];
    Arrays.stream(values).forEach(z -> counts[Math.min(bins - 1, (int) (10 * z))]++);
    double[] expected = new double[bins];
    Arrays.setAll(
        expected,
        bin -> massAbove(bin / 10.0) - (bin == bins - 1 ? 0 : massAbove((bin + 1) / 10.0)));
    assertThat(new ChiSquareTest().chiSquareTest(expected, counts)).isGreaterThan(1e-4);
  }
}
