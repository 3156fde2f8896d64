package org.manyfold.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class MomentsTest {
  @Provide
  Arbitrary<List<Double>> numbers() {
    return Combinators.combine(Arbitraries.longs(), Arbitraries.integers().between(-400, 400))
        .as((digits, power) -> Math.scalb((double) digits, power))
        .list()
        .ofMinSize(2)
        .ofMaxSize(30);
  }

  private static Moments of(List<Double> values) {
    Moments moments = new Moments();
    values.forEach(moments::add);
    return moments;
  }

  @Property(seed = "1", tries = 300)
  void anyOrderAndAnyPartitionGiveTheSameBits(
      @ForAll("numbers") List<Double> values, @ForAll Random random) {
    Moments whole = of(values);
    Collections.shuffle(values, random);
    int cut = random.nextInt(values.size());
    Moments merged = of(values.subList(cut, values.size()));
    merged.add(of(values.subList(0, cut)));
    assertThat(List.of(merged.mean(), merged.sd())).containsExactly(whole.mean(), whole.sd());
  }

  @Property(seed = "2", tries = 300)
  void theMeanIsExactToItsLastBit(@ForAll("numbers") List<Double> values) {
    double exact =
        values.stream()
            .map(BigDecimal::new)
            .reduce(BigDecimal::add)
            .orElseThrow()
            .divide(BigDecimal.valueOf(values.size()), MathContext.DECIMAL128)
            .doubleValue();
    assertThat(of(values).mean()).isCloseTo(exact, within(Math.ulp(exact)));
  }
}
