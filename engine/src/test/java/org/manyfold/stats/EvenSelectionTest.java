package org.manyfold.stats;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class EvenSelectionTest {
  @Test
  void keepsBothEndsAndSpreadsTheRest() {
    assertThat(EvenSelection.positions(11, 4)).containsExactly(0, 3, 7, 10);
    assertThat(EvenSelection.positions(11, 0)).containsExactly(0);
    assertThat(EvenSelection.of(List.of("a", "b", "c"), 9)).containsExactly("a", "b", "c");
  }
}
