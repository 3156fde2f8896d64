package org.manyfold.spark;

import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.manyfold.external.JavaWorker;
import org.manyfold.lanes.VectorWidth;
import org.manyfold.read.StudyReader;
import org.manyfold.results.Span;
import org.manyfold.run.Batcher;
import org.manyfold.run.Cost;
import org.manyfold.run.Options;
import org.manyfold.run.Runner;
import org.manyfold.run.Worker;
import org.manyfold.study.Point;
import org.manyfold.study.Study;
import org.manyfold.study.StudySource;
import org.manyfold.study.Variant;
import org.manyfold.verify.Reruns;

/**
 * What executors are to run.
 *
 * @param variant the one that a check compares; null for the study itself
 * @param brief whether all of the work is done in scalar code before vectors would be compiled
 */
public record Order(StudySource source, @Nullable Variant variant, boolean brief)
    implements Serializable {
  /** Of work in vectors. Scalar code takes up to ten times as long, as does compiling them. */
  private static final double BRIEF_SECONDS = 0.4;

  public static Order of(StudySource source) {
    return new Order(source, null, false);
  }

  public static Order rerun(StudySource source, Variant variant, List<Span> spans) {
    Study study = Reruns.study(source, variant);
    // The cost of adaptive steps is not known beforehand.
    return new Order(
        source, variant, !study.canFail() && new Batcher(costs(study)).work(spans) < BRIEF_SECONDS);
  }

  public Study study() {
    return variant == null
        ? StudyReader.reread(source, Variant.WRITTEN)
        : Reruns.study(source, variant);
  }

  /** Needs no simulation class, so that a driver can plan without one. */
  public static Function<Point, Cost> costs(Study study) {
    return study.model() == null
        ? point -> JavaWorker.cost(study)
        : new Runner(study, Options.ofWidth(Options.PLANNED_WIDTH))::cost;
  }

  Worker worker(Study study) {
    return study.model() == null
        ? new JavaWorker(study, Thread.currentThread().getContextClassLoader())
        : Runner.thrifty(
            study,
            new Options(brief ? 1 : VectorWidth.preferred(), variant == Variant.COARSE_STEP, null));
  }
}
