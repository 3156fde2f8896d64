package org.manyfold.frontend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertThrows;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.manyfold.input.InputException;
import org.manyfold.study.Point;
import org.manyfold.study.StudySource;
import org.manyfold.testing.InMemoryRun;

/** A message offers the model that was meant, or none. */
class AdviceTest {
  private static String refusal(String parameter, String rate, String initial, String derived) {
    String study =
        """
        model: {parameters: {k: "%s"}, equations: {dx/dt: "%s"}, initial: {x: "%s"}}
        time: {end: 1, step: 1}
        measure: {m: final(x)}
        derive: {d: "%s"}
        """
            .formatted(parameter, rate, initial, derived);
    return assertThrows(InputException.class, () -> InMemoryRun.read(study)).getMessage();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1            | x(t, 17)  | 1               | mean(m)   | x(t - lag)               | *(
          1            | x[t - 1]  | 1               | mean(m)   | x(t - lag)               | Remove
          1            | x(1 - x)  | 1               | mean(m)   | x*(...)                  | lag
          1            | -x        | rpois(3)        | mean(m)   | Write poisson(mean)      | Did you mean
          1            | poisson(k) | 1              | mean(m)   | an event with a rate     | dk/dt
          1            | arcsin(x) | 1               | mean(m)   | Write asin(x)            | Did you mean
          1            | tgamma(x) | 1               | mean(m)   | exp(lgamma(x))           | Did you mean
          1            | asind(x)  | 1               | mean(m)   | radians                  | Did you mean
          1            | erfcx(x)  | 1               | mean(m)   | lyapunov.                | Did you mean
          1            | sinh x    | 1               | mean(m)   | sinh(x)                  | sinh*x
          1            | sinh^2(x) | 1               | mean(m)   | sinh(...)^2              | 2*(
          1            | np.sin(x) | 1               | mean(m)   | Write sin(x)             | UTF-8
          1            | atan(x, 1) | 1              | mean(m)   | atan2(y, x)              | Decimals
          1            | cot(x)    | 1               | mean(m)   | lyapunov.                | Did you mean
          1            | log3(x)   | 1               | mean(m)   | lyapunov.                | Did you mean
          1            | space_sum(x) | 1            | mean(m)   | lyapunov.                | Did you mean
          1            | sqtr(x)   | 1               | mean(m)   | Did you mean 'sqrt'      | Known
          """)
  void namesNoOtherModel(
      String parameter, String rate, String initial, String derived, String said, String unsaid) {
    assertThat(refusal(parameter, rate, initial, derived)).contains(said).doesNotContain(unsaid);
  }

  @ParameterizedTest
  @ValueSource(strings = {"\t", ";", " ", "|"})
  void aNumberThatMayHoldThousandsIsRefusedUnlessAnotherSettlesIt(String separator) {
    StudySource source =
        StudySource.of(
            "s",
            "model: {equations: {dx/dt: a + K}, initial: {x: 0}}\n"
                + "time: {end: 1, step: 1}\n"
                + "sweep: {file: p.txt}");
    assertThatThrownBy(
            () ->
                InMemoryRun.read(
                    source.withPoints("a_K\n1_1.000\n2_2.500\n".replace("_", separator))))
        .hasMessageContainingAll("p.txt:2:2", "thousands");
    assertThat(
            InMemoryRun.read(source.withPoints("a_K\n0.5_1.000\n".replace("_", separator)))
                .sweep()
                .points())
        .containsExactly(new Point(0.5, 1));
  }
}
