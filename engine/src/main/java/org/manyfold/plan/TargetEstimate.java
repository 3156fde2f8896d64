package org.manyfold.plan;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.List;
import org.manyfold.infer.DeltaMethod;
import org.manyfold.infer.PointStatistics;
import org.manyfold.results.ByteCodec;
import org.manyfold.results.PointQuery;
import org.manyfold.results.RealizationSpan;
import org.manyfold.results.Results;
import org.manyfold.stats.Estimate;
import org.manyfold.study.Effort;
import org.manyfold.study.Quantity;
import org.manyfold.study.Study;

/**
 * The quantity that {@code until} or {@code find} goes by, from the first realizations of a point.
 *
 * @param denominators the sign of the product of the quantity's denominators
 */
record TargetEstimate(Estimate estimate, double denominators) {
  private record Query() implements PointQuery {
    @Override
    public byte[] answer(Study study, Results results, RealizationSpan span) {
      Effort.Precision precision = study.effort().precision();
      Quantity quantity =
          precision != null ? precision.target() : requireNonNull(study.effort().search()).target();
      DeltaMethod target = new DeltaMethod(quantity.expr());
      PointStatistics statistics = PointStatistics.of(study, span.point(), results, span.to());
      Estimate found = target.estimate(statistics);
      double[] values = {
        found.value(),
        found.se(),
        found.low(),
        found.high(),
        target.linearise(statistics).denominatorSign()
      };
      return ByteCodec.encode(out -> ByteCodec.writeDoubles(out, values));
    }

    @Override
    public String name() {
      return "target";
    }
  }

  /** For spans that start at 0 and are finished. */
  static List<TargetEstimate> of(Study study, Results results, List<RealizationSpan> spans) {
    return results.ask(study, new Query(), spans).stream()
        .map(answer -> ByteCodec.readDoubles(ByteBuffer.wrap(answer)))
        .map(v -> new TargetEstimate(new Estimate(v[0], v[1], v[2], v[3]), v[4]))
        .toList();
  }
}
