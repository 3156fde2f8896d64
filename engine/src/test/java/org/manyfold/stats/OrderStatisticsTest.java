package org.manyfold.stats;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.junit.jupiter.api.Test;

class OrderStatisticsTest {
  /** With ties, both signs, and neighbours that differ in their last bits alone. */
  @Provide
  Arbitrary<List<Double>> numbers() {
    return Combinators.combine(
            Arbitraries.of(-1e30, -2.5, -1.0, 0.0, 1e-30, 1.0, 3.0),
            Arbitraries.of(0, 1, 2, 70_000))
        .as((value, ulps) -> value + ulps * Math.ulp(value))
        .list()
        .ofMinSize(1)
        .ofMaxSize(40);
  }

  @Property(seed = "1", tries = 150)
  void agreesWithRsDefaultHoweverFewFitInMemory(
      @ForAll("numbers") List<Double> values, @ForAll @IntRange(min = 1, max = 8) int inMemory) {
    Percentile reference = new Percentile().withEstimationType(Percentile.EstimationType.R_7);
    reference.setData(values.stream().mapToDouble(value -> value).toArray());
    OrderStatistics order =
        new OrderStatistics(
            values.size(),
            Collections.min(values),
            Collections.max(values),
            inMemory,
            0,
            0.125,
            0.5,
            0.75,
            1);
    while (!order.wanted().isEmpty()) {
      for (Census census : order.wanted()) {
        values.forEach(census::add);
        census.add(Double.NaN);
      }
      order.narrow(order.wanted());
    }
    assertThat(order.quantiles())
        .containsExactly(
            Collections.min(values),
            reference.evaluate(12.5),
            reference.evaluate(50),
            reference.evaluate(75),
            Collections.max(values));
  }

  @Test
  void noNumbersHaveNoQuantiles() {
    assertThat(new OrderStatistics(0, 0, 0, 1, 0.5).quantiles()[0]).isNaN();
  }
}
