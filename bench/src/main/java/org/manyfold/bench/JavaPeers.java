package org.manyfold.bench;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.rng.core.source64.L64X128StarStar;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.ODEStateAndDerivative;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.nonstiff.DormandPrince54Integrator;

/** What one would write in Java without Manyfold. */
final class JavaPeers {
  private static final double[] GROWTH = {0.2, 1, 1, 1};
  private static final double[] CROWDING = {0.01, 0.35, 0.35, 0.35};
  private static final double[] START = {0.03, 2.5, 0.15, 0.14};

  private JavaPeers() {}

  /** One run at a time, with the drive tabulated, and spared the spectrum. */
  static Measures vilar(int runs) {
    double[] betas =
        IntStream.range(0, 480_000)
            .mapToDouble(step -> 0.99 + 0.05 * Math.sin(2e-3 * Math.PI * 0.05 * step))
            .toArray();
    ZigguratSampler.NormalizedGaussian normal =
        ZigguratSampler.NormalizedGaussian.of(new L64X128StarStar(1, 2, 3, 4));
    Measures measures = new Measures();
    for (int run = 0; run < runs; run++) {
      measures.add("gap", meanGap(betas, normal));
    }
    return measures;
  }

  private static double meanGap(double[] betas, ZigguratSampler.NormalizedGaussian normal) {
    double kick = Math.sqrt(1e-3 * 0.05);
    double x = 0.5;
    double y = 0.5;
    double gaps = 0;
    for (int sample = 0; sample < 24_000; sample++) {
      for (int step = 20 * sample; step < 20 * sample + 20; step++) {
        double dx = x * (0.05 * (1 - x - betas[step] * y) + kick * normal.sample());
        y += y * (0.05 * (1 - y - betas[step] * x) + kick * normal.sample());
        x += dx;
      }
      gaps += sample >= 8000 ? (x - y) * (x - y) : 0;
    }
    return gaps / 16_000;
  }

  /**
   * The sweep by Hipparchus, with the tolerances that Manyfold gives logarithms and other states.
   */
  static Measures tebaldi(int runs, double tolerance) {
    double[] start =
        IntStream.range(0, 20)
            .mapToDouble(i -> i < 4 ? Math.log(START[i]) : START[i / 4 - 1] * START[i % 4])
            .toArray();
    double[] absolute = DoubleStream.generate(() -> tolerance).limit(20).toArray();
    double[] relative =
        IntStream.range(0, 20).mapToDouble(i -> i < 4 ? tolerance / 1000 : tolerance).toArray();
    Measures measures = new Measures();
    for (int run = 0; run < runs; run++) {
      ODEStateAndDerivative end =
          new DormandPrince54Integrator(1e-12, 5000, absolute, relative)
              .integrate(
                  new Competition(1 / (29 + 4.0 * run / (runs - 1))), new ODEState(0, start), 5000);
      measures.add("N2", Math.exp(end.getPrimaryState()[1]));
    }
    return measures;
  }

  private record Competition(double forgetting) implements OrdinaryDifferentialEquation {
    @Override
    public int getDimension() {
      return 20;
    }

    @Override
    public double[] computeDerivatives(double time, double[] state) {
      double[] densities = {
        Math.exp(state[0]), Math.exp(state[1]), Math.exp(state[2]), Math.exp(state[3])
      };
      double[] slopes = new double[20];
      for (int i = 0; i < 4; i++) {
        slopes[i] = GROWTH[i] * (1 - CROWDING[i] * densities[i]);
        for (int j = 0; j < 4; j++) {
          slopes[i] -= i == j ? 0 : state[4 + 4 * i + j] * densities[j];
          slopes[4 + 4 * i + j] = (densities[i] * densities[j] - state[4 + 4 * i + j]) * forgetting;
        }
      }
      return slopes;
    }
  }
}
