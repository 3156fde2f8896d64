package org.manyfold.report;

import java.util.ArrayList;
import java.util.List;
import org.manyfold.folder.FolderSnapshot;
import org.manyfold.input.Numbers;
import org.manyfold.model.Model;
import org.manyfold.random.StreamFamily;
import org.manyfold.study.Study;
import org.manyfold.study.StudyDescription;

/** A paragraph that says how a folder's numbers were made. */
final class MethodsParagraph {
  private MethodsParagraph() {}

  static String of(FolderSnapshot folder) {
    Study study = folder.study();
    Model model = study.model();
    List<String> sentences = new ArrayList<>();
    if (model != null) {
      sentences.add(
          "The equations were solved by "
              + StudyDescription.method(model)
              + ", "
              + StudyDescription.timing(model)
              + ".");
      if (!model.space().axes().isEmpty()) {
        sentences.add(
            "Space was discretised by second-order finite differences along "
                + StudyDescription.space(model.space())
                + ".");
      }
      List<String> ranges = StudyDescription.of(study).getOrDefault("ranges", List.of());
      if (!ranges.isEmpty()) {
        sentences.add("Throughout, " + String.join("; ", ranges) + ".");
      }
    }
    sentences.add(
        "The design was "
            + StudyDescription.effort(study)
            + ", which gave "
            + Numbers.count(folder.status().finished(), "realization")
            + " in all.");
    if (study.analysis().stopsEarly()) {
      sentences.add("A realization ended as soon as it met a stopping rule.");
    }
    if (study.isRandom()) {
      sentences.add(
          "Random numbers came from "
              + StreamFamily.GENERATOR
              + " with seed "
              + study.seed()
              + ", in a stream of its own for each realization and source of randomness.");
      sentences.add(
          "Intervals are 95%: Student's for means, Wilson's for probabilities and means of"
              + " indicators"
              + (study.effort().precision() != null ? " (widened for sequential stopping)" : "")
              + (study.analysis().derived().isEmpty()
                  ? ""
                  : ", by the delta method for derived quantities")
              + (study.effort().search() == null ? "." : ", and Fieller's for crossings."));
    }
    sentences.add(
        "The computation used Manyfold "
            + String.join(" and ", folder.manifest().releases())
            + " on Apache Spark "
            + folder.manifest().libraries().get("spark")
            + ".");
    return String.join(" ", sentences);
  }
}
