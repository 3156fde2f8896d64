package org.manyfold.caveat;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Objects;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.manyfold.frontend.StudyReader;
import org.manyfold.model.Numerics;
import org.manyfold.study.StudySource;
import org.manyfold.study.Variant;

/** A folder of an earlier release is called wrong exactly where it is. */
class ReleaseFaultsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          flux       | LINE, equations: {dx/dt: gradient(gradient(x))}          |                                                 |
                     | LINE, equations: {dx/dt: laplacian(x) - gradient(x)}     |                                                 |
          Nicolson   | LINE, equations: {dx/dt: 9*laplacian(x) + xi}            | diffusion: crank-nicolson                       |
                     | LINE, equations: {dx/dt: 0.1*laplacian(x) + xi}          | diffusion: crank-nicolson                       |
          Nicolson   | LINE, equations: {dx/dt: 9*laplacian(x)}                 | diffusion: crank-nicolson                       | measure: {L: lyapunov()}
          jumps      | equations: {dx/dt: -sign(x) + xi}                        |                                                 | measure: {L: lyapunov()}
                     | equations: {dx/dt: -abs(x) + xi}                         |                                                 | measure: {L: lyapunov()}
          calculus   | calculus: ito, equations: {dx/dt: (1 + (x > 0))*xi}      | scheme: heun                                    |
          calculus   | calculus: stratonovich, equations: {dx/dt: sign(x)*xi}   | scheme: euler                                   |
                     | calculus: ito, equations: {dx/dt: (1 + (x > 0))*xi}      |                                                 |
          pulses     | equations: {dx/dt: 0.31 < t < 0.32}                      | scheme: dopri5                                  |
                     | equations: {dx/dt: (0.3 < t < 0.8) + sin(1000*t)}        | scheme: dopri5                                  |
          edge       | equations: {next(x): x + 1}                              |                                                 | record: {h: {histogram: x/100, range: [0, 1], bins: 100}}
                     | equations: {next(x): 4*x*(1 - x)}                        |                                                 | record: {h: {histogram: x, range: [0, 1], bins: 100}}
          """)
  void namesItsFault(String fault, String model, String method, String rest) {
    String text =
        "model: {noise: {xi: white}, initial: {x: 0.3}, %s}\ntime: {end: 1, step: %s}\nmethod: {%s}\n%s"
            .formatted(
                model.replace("LINE", "space: {axes: {r: {length: 5, step: 1}}}"),
                model.contains("next") ? 1 : 0.1,
                Objects.toString(method, ""),
                Objects.toString(rest, ""));
    List<String> faults =
        StudyReader.reread(
                StudySource.of("old", text).withNumerics(Numerics.RELEASE_0_2), Variant.WRITTEN)
            .faults();
    if (fault == null) {
      assertThat(faults).isEmpty();
    } else {
      assertThat(faults).singleElement().asString().contains(fault);
    }
  }
}
