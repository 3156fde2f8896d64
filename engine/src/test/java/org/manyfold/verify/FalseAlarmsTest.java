package org.manyfold.verify;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.manyfold.testing.InMemoryRun;

/** Sound studies stay quiet, however many points and measures they have. */
@Tag("slow")
class FalseAlarmsTest {
  private static final List<String> SOUND =
      List.of(
          """
          model: {noise: {xi: white}, equations: {dx/dt: -a*x + xi}, initial: {x: 1}}
          time: {end: 4, step: 0.02}
          measure: {m: final(x), v: time_var(x), top: time_max(x), high: final(x > 1), e: final(exp(x)), q: final(x^4)}
          derive: {r: sd(m)/mean(v)}
          record: {s: {series: x, every: 1}, h: {histogram: x, range: [-2, 2]}}
          """,
          """
          model: {noise: {xi: white}, equations: {dx/dt: a + xi}, initial: {x: 1}}
          time: {end: 20, step: 0.02}
          outcomes: {up: {stop: x >= 2}, down: {stop: x <= 0}}
          measure: {T: final(t), place: final(x), first: first_time(x >= 2 or x <= 0)}
          """,
          """
          model: {calculus: ito, noise: {xi: white}, equations: {dx/dt: a*x/10 + 0.5*x*xi}, initial: {x: 1e-9}, positive: [x]}
          time: {end: 2, step: 0.02}
          measure: {m: final(x), call: "final(max(x - 1e-9, 0))", low: time_min(x)}
          """,
          """
          model: {noise: {u: {type: ou, sd: 1, tau: 0.5}}, equations: {dx/dt: x - a*x^3 + u + 0.3*sin(t)}, initial: {x: 0}}
          time: {end: 20, step: 0.05, sample: 0.1}
          outcomes: {right: x > 0, left: x <= 0}
          measure: {m: time_mean(x), P: "power(x, frequency=0.2)"}
          """,
          """
          model: {equations: {dx/dt: y, dy/dt: -a*x, dz/dt: 1 - z}, initial: {x: "normal(0, 1)", y: 0, z: "uniform(0, 2)"}}
          time: {end: 40, step: 0.02}
          measure: {drift: "final(a*x^2 + y^2) - at(a*x^2 + y^2, 0)", rest: final(z), top: time_max(x), m: final(x)}
          """,
          """
          model: {parameters: {k: SEED/20}, equations: {dx/dt: y, dy/dt: -a*x - k*y/10 + (t > 2)}, initial: {x: 1, y: 0}}
          time: {end: 20, sample: 0.05}
          method: {scheme: dopri5}
          measure: {m: final(y), level: time_mean(x), top: time_max(x)}
          record: {p: {path: x}}
          """,
          """
          model: {noise: {xi: white}, equations: {dx/dt: -a + xi}, initial: {x: 0}, bounds: {x: {min: 0, by: reflect}}}
          time: {end: 3, step: 0.01}
          measure: {m: final(x), top: time_max(x)}
          """,
          """
          model:
            space: {axes: {x: {length: 8, step: 1}}}
            noise: {xi: white}
            equations: {du/dt: laplacian(u) + a*u*(1 - u) + 0.05*xi}
            initial: {u: x < 3}
          time: {end: 2, step: 0.05}
          measure: {m: final(space_mean(u)), s: final(space_sd(u))}
          """);

  /** The tests are set to 1% together. At that rate, more than 6 of 320 warn once in 25 seeds. */
  @Test
  void atMostOneInFiftyWarns() {
    List<String> alarms =
        IntStream.range(0, 320)
            .parallel()
            .mapToObj(
                seed -> {
                  String sweep =
                      "sweep: {a: {from: 0.5, to: 1.5, count: %d}}\n"
                          .formatted(List.of(2, 5, 20).get(seed / 8 % 3));
                  String study = SOUND.get(seed % 8).replace("SEED", "" + seed);
                  String effort =
                      seed % 8 == 5
                          ? ""
                          : "realizations: " + List.of(20, 100, 400, 60).get(seed / 8 % 4);
                  return InMemoryRun.run("seed: " + seed + "\n" + study + sweep + effort)
                      .warnings()
                      .stream()
                      .limit(1)
                      .map(warning -> seed + " " + warning)
                      .toList();
                })
            .flatMap(List::stream)
            .toList();
    System.out.println("false alarms in 320 studies: " + alarms.size() + " " + alarms);
    assertThat(alarms).hasSizeLessThanOrEqualTo(6);
  }
}
