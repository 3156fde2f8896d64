package org.manyfold.stats;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class ExactSumTest {
  @Test
  @Tag("slow")
  void carriesBeforeADigitOverflows() {
    long terms = (1L << 31) + 5;
    ExactSum sum = new ExactSum();
    for (long term = 0; term < terms; term++) {
      sum.add(1, 0xffffffffL, 0);
    }
    assertThat(sum.value())
        .isEqualTo(
            new DyadicRational(
                BigInteger.valueOf(0xffffffffL).multiply(BigInteger.valueOf(terms)), 0));
  }
}
