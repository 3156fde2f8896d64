package org.manyfold.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.manyfold.study.Study;
import org.manyfold.testing.InMemoryRun;

class DiscontinuitiesTest {
  private static Study withExponent(String rate) {
    return InMemoryRun.read(
        """
        model: {equations: {dx/dt: "%s"}, initial: {x: -1}}
        time: {end: 1, step: 0.5}
        sweep: {k: [1, 3]}
        measure: {exponent: lyapunov()}
        """
            .formatted(rate));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "if(k == 3, heaviside(x), 1)",
        "(k == 7)*(x > 0)",
        "if(k < 0, sign(x), k)",
        "if(k > 1e4, floor(x), x)",
        "k*(t > 50)*(x > 2)",
        "max(k - 20, 0)*(x > 0)",
        "if(k == 0, 0, if(k == 1, 1, if(k == 2, 2, if(k == 4, 4, if(k == 5, 5, if(k == 6, x > 0,"
            + " 7))))))",
        "atan2(x, -k)"
      })
  void aJumpIsFoundBehindAGate(String rate) {
    assertThatThrownBy(() -> withExponent(rate)).hasMessageContaining("jumps at");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "atan2(x, k)",
        "k*atan2(x, 1e-30)",
        "k*sign(x)*tanh(abs(x)/1e-9)",
        "if(k == 3, if(x > k, x - k, 0), 1)",
        "if(x > min(k, 1), x - if(k < 1, k, 1), 0)",
        "(k == 3)*x + (t > 5)"
      })
  void aKinkOrASteepFrontIsNone(String rate) {
    assertThat(withExponent(rate).equations().hasTangent()).isTrue();
  }
}
