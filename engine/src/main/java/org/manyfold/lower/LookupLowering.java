package org.manyfold.lower;

import org.manyfold.expr.DataSeries;
import org.manyfold.expr.Expr;
import org.manyfold.simd.Buffer;
import org.manyfold.simd.Value;

/** Looks up data in scalar code, and only once for neighbouring lanes that ask the same. */
final class LookupLowering {
  /** In instructions of a lane. */
  private static final double WORK = 20;

  private LookupLowering() {}

  static Value value(ElementEmitter at, Expr lookup) {
    return at.load(at.builder.packed(lookup, field -> add(at.builder, lookup, field)));
  }

  private static void add(LoopBuilder builder, Expr lookup, Field field) {
    builder.before(lookup.free(), at -> at.store(field, at.value(lookup.arg(0))));
    Buffer buffer = field.buffer();
    int elements = buffer.size();
    DataSeries series = lookup.series();
    DataSeries.Part part = DataSeries.part(lookup);
    builder
        .context
        .program()
        .addScalarStep(
            builder.routine(),
            WORK * elements,
            (kernel, group, parity) -> {
              double asked = Double.NaN;
              double answer = Double.NaN;
              for (int element = 0; element < elements; element++) {
                for (int lane = 0; lane < group.live(); lane++) {
                  double argument = group.get(buffer, element, lane);
                  if (argument != asked) {
                    asked = argument;
                    answer = series.evaluate(argument, part);
                  }
                  group.set(buffer, element, lane, answer);
                }
              }
            });
  }
}
