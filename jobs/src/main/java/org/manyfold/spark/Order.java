package org.manyfold.spark;

import java.io.Serializable;
import java.util.function.Function;
import org.manyfold.external.JavaWorker;
import org.manyfold.kernel.Numerics;
import org.manyfold.lanes.VectorWidth;
import org.manyfold.read.StudyReader;
import org.manyfold.run.Cost;
import org.manyfold.run.Options;
import org.manyfold.run.Runner;
import org.manyfold.run.Worker;
import org.manyfold.study.Point;
import org.manyfold.study.Study;
import org.manyfold.study.StudySource;
import org.manyfold.study.Variant;

/** What executors are to run: a study as written, or a variant of it that verify compares. */
public record Order(StudySource source, Numerics numerics, Variant variant, boolean withRecords)
    implements Serializable {
  public Study study() {
    Study study = StudyReader.reread(source, variant);
    return withRecords ? study : study.withoutRecords();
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
            new Options(VectorWidth.preferred(), numerics, variant == Variant.COARSE_STEP, null));
  }
}
