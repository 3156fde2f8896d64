package org.manyfold.verify;

import org.manyfold.model.Model;
import org.manyfold.model.Scheme;
import org.manyfold.study.Study;
import org.manyfold.study.Variant;

/** A question about the numerics, and the two variants of a study that answer it. */
public enum Refinement {
  STEP(Variant.COARSE_STEP, Variant.FINER_STEP),
  GRID(Variant.WRITTEN, Variant.FINER_GRID),
  STOP(Variant.WRITTEN, Variant.NO_STOP);

  final Variant before;
  final Variant after;

  Refinement(Variant before, Variant after) {
    this.before = before;
    this.after = after;
  }

  boolean appliesTo(Study study) {
    Model model = study.model();
    if (model == null || this == STOP) {
      return study.analysis().stopsEarly();
    }
    return model.scheme() != Scheme.MAP && (this == STEP || !model.space().axes().isEmpty());
  }

  String label(Study study) {
    return switch (this) {
      case STEP -> study.equations().scheme() == Scheme.DOPRI5 ? "tighter tolerance" : "half step";
      case GRID -> "half grid";
      case STOP -> "no early stop";
    };
  }
}
