package org.manyfold.listing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.codehaus.janino.SimpleCompiler;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.manyfold.simulate.SimulationOptions;
import org.manyfold.simulate.Simulator;
import org.manyfold.study.Point;
import org.manyfold.study.Study;
import org.manyfold.testing.InMemoryRun;

class ListingTest {
  private static final String ODD_NAMES =
      """
      name: "a \\\\u000a name */ }\\nclass X {"
      model:
        calculus: ito
        parameters: {int: 2}
        noise: {η: white}
        let: {reals: int*class}
        equations: {dclass/dt: reals - class^2 + class*η, dv/dt: erf(class) - v}
        positive: [class]
        initial: {class: 1, v: 0}
      time: {end: 1, step: 0.125}
      method: {scheme: heun}
      measure: {peak: time_max(v)}
      """;

  static Stream<Named<String>> studies() throws IOException {
    List<Named<String>> all = new ArrayList<>(List.of(Named.of("odd names", ODD_NAMES)));
    try (Stream<Path> files = Files.list(Path.of("src/test/resources/pinned"))) {
      for (Path file : files.sorted().toList()) {
        all.add(Named.of(file.getFileName().toString(), Files.readString(file)));
      }
    }
    return all.stream();
  }

  private static byte[] compiled(String source) throws Exception {
    SimpleCompiler compiler = new SimpleCompiler();
    compiler.cook(source);
    assertThat(compiler.getBytecodes()).hasSize(1);
    return compiler.getBytecodes().get("GeneratedKernel");
  }

  @ParameterizedTest
  @MethodSource("studies")
  void theCodeThatIsShownIsTheCodeThatRuns(String yaml) throws Exception {
    Study study = InMemoryRun.read(yaml);
    for (int width : yaml.equals(ODD_NAMES) ? List.of(1, 4) : List.of(1)) {
      String source =
          Simulator.of(study, study.sweep().points().get(0), SimulationOptions.ofWidth(width))
              .source();
      assertThat(compiled(CodeListing.of(study, width))).isEqualTo(compiled(source));
    }
  }

  @Test
  void onlyTheListingHasTheUsersNames() {
    Study study = InMemoryRun.read(ODD_NAMES);
    assertThat(CodeListing.of(study, 1))
        .contains("dclass/dt = ", "double η_", "double v_", "time_max(v");
    assertThat(Simulator.of(study, new Point(), SimulationOptions.ofWidth(1)).source())
        .doesNotContain("η", "erf", "//");
  }

  @Test
  void theModelIsShownAfterEachPassThatChangesIt() {
    Map<String, List<String>> parts =
        ModelListing.of(
            InMemoryRun.read(
                """
                model:
                  calculus: ito
                  noise: {xi: white}
                  equations: {dx/dt: x*xi, dy/dt: 1}
                  initial: {x: 1, y: 0}
                time: {end: 1, step: 0.25}
                method: {scheme: heun}
                measure: {m: final(x)}
                """));
    assertThat(parts.keySet())
        .containsExactly(
            "with definitions written out",
            "drift in the calculus of the scheme",
            "white noise is a standard normal, held over the step",
            "sums and products are reassociated",
            "each step evaluates");
    assertThat(parts.get("with definitions written out"))
        .containsExactly("dx/dt = x*xi", "dy/dt = 1");
    assertThat(parts.get("drift in the calculus of the scheme"))
        .containsExactly("dx/dt = x*xi - 0.5*x");
  }
}
