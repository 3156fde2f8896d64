package org.manyfold.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.Example;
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

  @Property(seed = "3", tries = 300)
  void theSdIsExactAndSurvivesBeingStored(@ForAll("numbers") List<Double> values)
      throws IOException {
    BigDecimal n = BigDecimal.valueOf(values.size());
    BigDecimal sum = values.stream().map(BigDecimal::new).reduce(BigDecimal::add).orElseThrow();
    double exact =
        values.stream()
            .map(value -> new BigDecimal(value).multiply(n).subtract(sum).pow(2))
            .reduce(BigDecimal::add)
            .orElseThrow()
            .divide(n.pow(2).multiply(n.subtract(BigDecimal.ONE)), MathContext.DECIMAL128)
            .sqrt(MathContext.DECIMAL128)
            .doubleValue();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    of(values).write(new DataOutputStream(bytes));
    assertThat(Moments.read(ByteBuffer.wrap(bytes.toByteArray())).sd())
        .isBetween(Math.nextDown(exact), Math.nextUp(exact));
  }

  @Example
  void coversTheWholeRangeAndLeavesOutWhatIsNotFinite() {
    for (double unit : new double[] {Double.MIN_VALUE, -1, Math.scalb(1.0, 1020)}) {
      Moments moments = of(List.of(unit, Double.NaN, 3 * unit, Double.POSITIVE_INFINITY, 5 * unit));
      assertThat(List.of(moments.sum(), moments.mean(), moments.sd()))
          .containsExactly(9 * unit, 3 * unit, 2 * Math.abs(unit));
    }
    assertThat(of(List.of()).mean()).isNaN();
    assertThat(of(List.of(1.0)).sd()).isNaN();
    assertThat(of(List.of(0.0, 2.0)).estimate()).isEqualTo(Estimate.student(1, 1, 1));
  }
}
