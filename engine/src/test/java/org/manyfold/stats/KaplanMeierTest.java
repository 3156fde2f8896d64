package org.manyfold.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class KaplanMeierTest {
  /** Worked by hand. The passage at 2 comes before the censoring there. */
  @Test
  void itIsTheProductLimit() {
    KaplanMeier waits = new KaplanMeier(new double[] {0, 2, 4, 6});
    DoubleStream.of(1, 2, 3.5).forEach(time -> waits.add(time, true));
    DoubleStream.of(2, 3, 5).forEach(time -> waits.add(time, false));
    List<KaplanMeier.Step> curve = waits.curve(6);
    assertThat(curve.stream().map(KaplanMeier.Step::atRisk)).containsExactly(6L, 5L, 1L, 0L);
    assertThat(curve.get(0).survival()).isEqualTo(Estimate.wilson(6, 6));
    assertThat(curve.get(1).survival().low()).isCloseTo(Estimate.wilson(4, 6).low(), within(1e-12));
    assertThat(curve.get(2).survival().value()).isCloseTo(1 / 3.0, within(1e-15));
    assertThat(curve.get(3).survival().value()).isNaN();
  }

  private static KaplanMeier race(double[] times, List<double[]> pairs) {
    KaplanMeier waits = new KaplanMeier(times);
    pairs.stream()
        .filter(pair -> Math.min(pair[0], pair[1]) <= times[times.length - 1])
        .forEach(pair -> waits.add(Math.min(pair[0], pair[1]), pair[0] < pair[1]));
    return waits;
  }

  /** Passages at the rate 1, and censoring at the rate 2. */
  private static List<double[]> pairs(SplittableRandom random, int count) {
    return Stream.generate(
            () ->
                new double[] {
                  -Math.log1p(-random.nextDouble()), -Math.log1p(-random.nextDouble()) / 2
                })
        .limit(count)
        .collect(Collectors.toCollection(ArrayList::new));
  }

  /** 93% is 4 standard errors under 95%, so a false alarm has a chance of 3e-5 at each time. */
  @Test
  void theIntervalCoversUnderHeavyCensoring() {
    double[] times = {0.02, 0.3, 1};
    SplittableRandom random = new SplittableRandom(1);
    double[] coverage = new double[times.length];
    for (int repetition = 0; repetition < 2000; repetition++) {
      List<KaplanMeier.Step> curve = race(times, pairs(random, 200)).curve(200);
      for (int i = 0; i < times.length; i++) {
        Estimate survival = curve.get(i).survival();
        double truth = Math.exp(-times[i]);
        coverage[i] += survival.low() <= truth && truth <= survival.high() ? 1 / 2000.0 : 0;
      }
    }

    assertThat(Arrays.stream(coverage)).allMatch(share -> share > 0.93 && share < 0.99);
  }

  /** Within 4 standard errors, for a false alarm of 6e-5. */
  @Test
  void roundingManyTimesKeepsTheValueAndIgnoresTheOrder() {
    double[] times = {0.5, 1};
    List<double[]> pairs = pairs(new SplittableRandom(1), 160_000);
    List<KaplanMeier.Step> curve = race(times, pairs).curve(pairs.size());
    Collections.reverse(pairs);
    assertThat(race(times, pairs).curve(pairs.size())).isEqualTo(curve);
    Estimate last = curve.get(1).survival();
    assertThat(last.value()).isCloseTo(Math.exp(-1), within(4 * last.se()));
    assertThat(curve.get(0).atRisk())
        .isEqualTo(pairs.stream().filter(pair -> Math.min(pair[0], pair[1]) >= 0.5).count());
  }
}
