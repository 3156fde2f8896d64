package org.manyfold.verify;

import static org.manyfold.expr.Algebra.add;
import static org.manyfold.expr.Algebra.divide;
import static org.manyfold.expr.Algebra.multiply;
import static org.manyfold.expr.Algebra.square;
import static org.manyfold.expr.Algebra.subtract;

import java.util.ArrayList;
import java.util.List;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Expr;
import org.manyfold.expr.MathFunctions;
import org.manyfold.expr.Op;
import org.manyfold.expr.TimeReduction;
import org.manyfold.model.Timing;
import org.manyfold.stats.EvenSelection;
import org.manyfold.study.RecordSpec;
import org.manyfold.study.Study;

/**
 * A measure that stands for a record, which reruns do not keep.
 *
 * @param scale the size against which its shift is judged
 * @param levels of the quantiles that the record publishes of it
 */
record RecordProxy(String record, String name, Expr expr, Expr scale, List<Expr> levels) {
  private static final int TIMES = 4;
  private static final int LEVELS = 3;

  RecordProxy(String record, String name, Expr expr, Expr scale) {
    this(record, name, expr, scale, List.of());
  }

  /** With the timing as written, whose samples all variants have. */
  static List<RecordProxy> all(Study study, Timing written) {
    List<RecordProxy> all = new ArrayList<>();
    for (RecordSpec record : study.analysis().records()) {
      Expr e = record.expr();
      if (record.kind() == RecordSpec.Kind.PATH && study.isRandom()) {
        continue;
      }
      if (record.kind() == RecordSpec.Kind.SURVIVAL) {
        addSurvival(record, written, all);
      } else if (record.isField()) {
        addOf(
            record,
            "the size of the field " + record.name(),
            MathFunctions.SQRT.of(Expr.of(Op.SPACE_MEAN, square(e))),
            written,
            all);
      } else {
        addOf(record, "the record " + record.name(), e, written, all);
      }
    }
    return all;
  }

  private static void addOf(
      RecordSpec record, String name, Expr e, Timing timing, List<RecordProxy> all) {
    Expr from = record.setting("from", Expr.ZERO);
    Expr to = record.setting("to", TimeReduction.END);
    Expr size =
        TimeReduction.mean(add(Algebra.abs(e), multiply(1e-3, Algebra.magnitude(e))), from, to);
    if (record.kind() != RecordSpec.Kind.SERIES && record.kind() != RecordSpec.Kind.PATH) {
      all.add(
          new RecordProxy(
              record.name(), "the time mean of " + name, TimeReduction.mean(e, from, to), size));
      all.add(
          new RecordProxy(
              record.name(),
              "the spread of " + name,
              MathFunctions.SQRT.of(TimeReduction.variance(e, from, to)),
              multiply(0.1, size)));
      return;
    }
    Expr last =
        record.times().stream()
            .reduce((a, b) -> Expr.of(Op.MAX, a, b))
            .orElse(record.setting("to", timing.end()));
    for (int i = 1; i <= TIMES; i++) {

      all.add(
          new RecordProxy(
              record.name(),
              name + " at " + 100 * i / TIMES + "% of its length",
              TimeReduction.AT.apply(e, sampleAt(i, from, last, timing)),
              size,
              EvenSelection.of(record.quantiles(), LEVELS)));
    }
  }

  /** The time of the last sample in the first so many parts of a record. */
  private static Expr sampleAt(int parts, Expr from, Expr last, Timing timing) {
    Expr time = add(from, multiply((double) parts / TIMES, subtract(last, from)));
    Expr samples = Expr.of(Op.FLOOR, add(divide(time, timing.sample()), Expr.number(1e-6)));
    return multiply(samples, timing.sample());
  }

  /** The mean wait sees a shift wherever it lies, also if all waits end in the first part. */
  private static void addSurvival(RecordSpec record, Timing timing, List<RecordProxy> all) {
    Expr wait = record.expr();
    Expr last = Expr.of(Op.MIN, record.setting("to", timing.end()), timing.end());
    String name = "the record " + record.name();
    all.add(
        new RecordProxy(
            record.name(),
            "the wait in " + name,
            Algebra.choose(Expr.of(Op.LESS, wait, last), wait, last),
            Expr.ZERO));
    for (int i = 1; i <= TIMES; i++) {
      // A passage that is seen at this very sample counts, however its time was rounded.
      Expr time = multiply(1 + 1e-12, sampleAt(i, record.setting("from", Expr.ZERO), last, timing));
      all.add(
          new RecordProxy(
              record.name(),
              "the share of passages in " + name + " by " + 100 * i / TIMES + "% of its length",
              Expr.of(Op.AT_MOST, wait, time),
              Expr.ZERO));
    }
  }
}
