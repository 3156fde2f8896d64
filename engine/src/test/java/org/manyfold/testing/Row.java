package org.manyfold.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import java.util.stream.Stream;

/** A row of a table. */
public record Row(Map<String, Object> cells) {
  /** NaN for NULL. */
  public double real(String column) {
    assertThat(cells).containsKey(column);
    return cells.get(column) instanceof Number number ? number.doubleValue() : Double.NaN;
  }

  public String text(String column) {
    return (String) cells.get(column);
  }

  /** The mean, probability or value. */
  public double estimate() {
    return real(
        Stream.of("mean", "probability", "density", "value")
            .filter(cells::containsKey)
            .findFirst()
            .orElseThrow());
  }

  public boolean covers(double truth) {
    return real("ci_low") <= truth && truth <= real("ci_high");
  }

  /** Within 4 combined standard errors: a false alarm has a chance of 6e-5. */
  public void agreesWith(double expected, double itsError) {
    assertThat(estimate())
        .as("%s", cells)
        .isCloseTo(expected, within(4 * Math.hypot(real("se"), itsError)));
  }

  /** As {@link #agreesWith}, and precise enough to show a mistake of the given size. */
  public void shows(double exact, double likelyMistake) {
    agreesWith(exact, 0);
    assertThat(8 * real("se")).as("power of the test").isLessThan(likelyMistake);
  }
}
