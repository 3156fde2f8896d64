package org.manyfold.caveat;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.manyfold.study.Study;
import org.manyfold.testing.InMemoryRun;

class ShiftedSwitchTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          euler    | t > 0.86                     | 0.1   | 1    | 0.86
          milstein | -x*heaviside(t - 8.6e8)      | 1e8   | 1e9  | 860000000
          euler    | if(2*t < 1.72e-6, 1, 3) - x  | 1e-7  | 1e-6 | 8.6e-7
          euler    | mod(t, 1) < 0.36             | 0.1   | 5    | 0.36
          euler    | t > 0.86                     | 0.001 | 1    |
          euler    | t > 0.8607                   | 0.001 | 1    |
          euler    | t >= 0.75                    | 0.125 | 1    |
          euler    | t > 0.82                     | 0.1   | 1    |
          euler    | abs(t - 0.86) + sin(t)       | 0.1   | 2    |
          heun     | t > 0.86                     | 0.1   | 1    |
          """)
  void isNamedWhereTheShiftMattersAndHalfTheStepHidesIt(
      String scheme, String rate, String step, String end, Double time) {
    Study study =
        InMemoryRun.read(
            "{model: {equations: {dx/dt: \"%s\"}, initial: {x: 1}}, time: {end: %s, step: %s}, method: {scheme: %s}, measure: {m: final(x)}}"
                .formatted(rate, end, step, scheme));
    assertThat(
            study.caveats().stream()
                .flatMap(caveat -> caveat.at(study.sweep().points()).values().stream())
                .flatMap(
                    warning ->
                        Pattern.compile("jumps at t = (\\S+),")
                            .matcher(warning.message())
                            .results())
                .map(found -> Double.valueOf(found.group(1))))
        .containsExactlyElementsOf(Stream.ofNullable(time).toList());
  }
}
