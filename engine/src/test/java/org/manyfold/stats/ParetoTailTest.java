package org.manyfold.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ParetoTailTest {
  /** The sample is the distribution's own quantiles, so nothing here is random. */
  @ParameterizedTest
  @CsvSource({"-0.3, 1", "0.1, 1e-6", "0.5, 1", "1.2, 1e6"})
  void findsTheShapeAtAnyScale(double shape, double scale) {
    double[] excesses =
        IntStream.range(0, 1000)
            .mapToDouble(i -> scale * (Math.pow(1 - (i + 0.5) / 1000, -shape) - 1) / shape)
            .toArray();
    assertThat(ParetoTail.shape(excesses)).isCloseTo(shape, within(0.01));
  }
}
