package org.manyfold.noise;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.manyfold.expr.Expr;
import org.manyfold.lower.Bindings;
import org.manyfold.lower.CodegenContext;
import org.manyfold.lower.ElementEmitter;
import org.manyfold.lower.Field;
import org.manyfold.lower.LoopBuilder;
import org.manyfold.model.RandomSource;
import org.manyfold.random.Distributions;
import org.manyfold.random.Variates;
import org.manyfold.simd.Routine;
import org.manyfold.simd.Value;

/** The exponential variates that decide how far one noise rises and dips within a step. */
final class BridgeVariates {
  /** Absent where the uniforms come from the words of the noise. */
  private final @Nullable VariateStream stream;

  private final BiFunction<ElementEmitter, Expr, Value> uniforms;
  private final RandomSource source;

  /** Of a coarse step; absent where the uniforms serve as they are. */
  private final Map<Boolean, Field> joined = new HashMap<>();

  private final CodegenContext context;
  private final Function<RandomSource, VariateStream> opener;

  /** The noise that this one is correlated with, and the uniforms that decide when to follow it. */
  private record Leader(BridgeVariates bridge, Expr correlation, VariateStream choices) {}

  private @Nullable Leader leader;

  /** Takes nothing from the stream of the noise, so that watching a path does not change it. */
  BridgeVariates(
      CodegenContext context,
      RandomSource noise,
      Routine step,
      Function<RandomSource, VariateStream> opener,
      Optional<Function<ElementEmitter, Value>> spareWord) {
    this.opener = opener;
    this.context = context;
    source = RandomSource.draw("bridge of " + noise.name(), Distributions.UNIFORM, noise.domain());
    if (spareWord.isPresent()) {
      stream = null;
      uniforms = (at, reference) -> Variates.uniformOfLowBits(spareWord.get().apply(at));
    } else {
      stream = opener.apply(source);
      stream.addTo(step, false);
      uniforms = stream::value;
    }
  }

  Optional<VariateStream> stream() {
    return Optional.ofNullable(stream);
  }

  /**
   * Makes a step rise and dip as far as two half steps do that take their variates from this
   * stream.
   *
   * @param sum of the standard normals of the halves
   * @param second the normal of the second half
   */
  void joinHalves(
      Routine step, Function<ElementEmitter, Value> sum, Function<ElementEmitter, Value> second) {

    LoopBuilder builder = new LoopBuilder(context, step, Bindings.NONE);
    Map<Boolean, Field> fields =
        Map.of(true, context.field(source.domain()), false, context.field(source.domain()));
    List<Boolean> sides = List.of(true, false);
    for (boolean upper : sides) {
      builder.each(
          source.domain(),
          at ->
              at.store(
                  requireNonNull(fields.get(upper)),
                  own(at, source.reference(), upper, Variates::exponential)));
    }
    builder.flush();
    requireNonNull(stream).addTo(step, true);
    for (boolean upper : sides) {
      Field field = requireNonNull(fields.get(upper));
      builder.each(
          source.domain(),
          at -> {
            Value one = at.constant(1);
            Value end = sum.apply(at).times(upper ? 1 : -1);
            Value late = second.apply(at).times(upper ? 1 : -1);
            Value middle = end.minus(late);
            Value top =
                middle
                    .max(at.constant(0))
                    .plus(Variates.overshoot(middle, one, at.load(field)))
                    .max(
                        middle
                            .max(end)
                            .plus(
                                Variates.overshoot(
                                    late,
                                    one,
                                    own(at, source.reference(), upper, Variates::exponential))));
            at.store(field, top.times(top.minus(end)));
          });
    }
    builder.flush();
    joined.putAll(fields);
  }

  /**
   * Takes the variates of another noise in a share of the steps, the square of their correlation.
   * That is exact for each noise alone, and for both together if they are one or independent.
   *
   * @return the further stream that this needs
   */
  VariateStream follow(BridgeVariates other, Expr correlation, Routine step) {

    VariateStream choices =
        opener.apply(
            RandomSource.draw(
                "choice of " + source.name(), Distributions.UNIFORM, source.domain()));
    choices.addTo(step, false);
    leader = new Leader(other, correlation, choices);
    return choices;
  }

  Value variate(
      ElementEmitter at, Expr reference, boolean upper, UnaryOperator<Value> exponential) {
    Field field = joined.get(upper);
    Value own = field == null ? own(at, reference, upper, exponential) : at.load(field, reference);
    if (leader == null) {
      return own;
    }
    Value correlation = at.value(leader.correlation());
    Value followed =
        correlation.ifLess(
            0,
            leader.bridge().variate(at, reference, !upper, exponential),
            leader.bridge().variate(at, reference, upper, exponential));
    return leader
        .choices()
        .value(at, reference)
        .ifLess(correlation.times(correlation), followed, own);
  }

  /** A path that rises far rarely dips far as well, so one uniform serves both. */
  private Value own(
      ElementEmitter at, Expr reference, boolean upper, UnaryOperator<Value> exponential) {
    Value uniform = uniforms.apply(at, reference);
    return exponential.apply(upper ? uniform : at.constant(1).minus(uniform));
  }
}
