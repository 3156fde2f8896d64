package org.manyfold.listing;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import org.manyfold.input.DeepStack;
import org.manyfold.input.Words;
import org.manyfold.model.Model;
import org.manyfold.simulate.SimulationOptions;
import org.manyfold.simulate.Simulator;
import org.manyfold.study.Point;
import org.manyfold.study.Study;
import org.manyfold.study.StudyDescription;

/** The Java that is generated for a study, with its equations and names. */
public final class CodeListing {
  private static final String LEGEND =
      """
      Each lane holds one realization. The arrays reals and bits have a value for each lane, and
      shared has those that all lanes agree in, such as the time. Parameters that are not swept
      stand as numbers. A white noise stands for a standard normal.

      The routine start runs once. Then drawNoise and step run at every step, or attemptStep where
      steps adapt, and observe at the samples. Long loops are cut into several methods, and equal
      methods are shared.
      """;

  private CodeListing() {}

  /** For the sizes at the first point, with so many lanes in a vector; 1 gives scalar code. */
  public static String of(Study study, int width) {
    Model model = study.equations();
    Point point = study.sweep().points().get(0);
    List<String> heading =
        new ArrayList<>(List.of(study.name() + ": " + StudyDescription.method(model) + "."));
    if (!study.structural().isEmpty()) {
      heading.add(
          "This is the code at " + study.sweep().describe(point) + "; other sizes get their own.");
    }
    heading.addAll(List.of("", "As written:"));
    model.equationLines().forEach(line -> heading.add("  " + line));
    heading.add("As evaluated:");
    ModelListing.evaluated(model).forEach(line -> heading.add("  " + line));
    heading.add("");
    heading.addAll(LEGEND.lines().toList());
    Simulator simulator = Simulator.of(study, point, SimulationOptions.ofWidth(width));
    return heading.stream().map(CodeListing::comment).collect(joining())
        + DeepStack.call(simulator::listing);
  }

  /** Java reads a backslash and a u as an escape even in a comment. */
  private static String comment(String line) {
    return ("// " + Words.printable(line).replace('\\', '/')).stripTrailing() + "\n";
  }
}
