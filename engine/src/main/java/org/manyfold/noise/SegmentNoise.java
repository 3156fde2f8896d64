package org.manyfold.noise;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.manyfold.expr.Expr;
import org.manyfold.expr.MathFunctions;
import org.manyfold.expr.Op;
import org.manyfold.lower.Bindings;
import org.manyfold.lower.CodegenContext;
import org.manyfold.lower.ElementEmitter;
import org.manyfold.lower.Field;
import org.manyfold.lower.LoopBuilder;
import org.manyfold.model.RandomSource;
import org.manyfold.simd.Buffer;
import org.manyfold.simd.Kernel;
import org.manyfold.simd.LaneGroup;
import org.manyfold.simd.Routine;
import org.manyfold.simd.Value;

/**
 * The noise of the pieces into which events cut a step. The white noise of the whole step is shared
 * out by the Brownian bridge, so a path stays the same however it is cut.
 */
public final class SegmentNoise {
  /** The values of {@link #variates}: whose draws say how far a piece rises and dips. */
  public static final double OF_STEP = 0;

  public static final double OWN = 1;

  /** A piece that ends at its first crossing has not gone beyond it. */
  public static final double NONE = 2;

  public final Buffer variates;

  /** 1 once a crossing has used up the noise of the step, whose rest is then drawn afresh. */
  public final Buffer usedUp;

  private final CodegenContext context;
  private final RandomInputs ofStep;
  private final RandomInputs own;
  private final Buffer stepEnd;
  private final List<RandomSource> whites;

  /** The increment that is left until the end of the step, that of the piece, and its normal. */
  private record Increments(Field rest, Field taken, Field normal) {}

  private final Map<String, Increments> increments = new HashMap<>();
  private final Routine shareOut;

  /**
   * Reserves the memory.
   *
   * @param active 1 in the lanes that take a piece
   * @param now its start, and {@code size} its length
   */
  public SegmentNoise(
      CodegenContext context,
      RandomInputs ofStep,
      Buffer active,
      Buffer now,
      Buffer size,
      Buffer stepEnd) {
    this.context = context;
    this.ofStep = ofStep;
    this.stepEnd = stepEnd;
    own = ofStep.onDemand(active);
    variates = context.layout().reals();
    usedUp = context.layout().reals();
    whites =
        context.model().noises().stream()
            .filter(noise -> noise.kind() == RandomSource.Kind.WHITE && context.model().cutsSteps())
            .toList();
    whites.forEach(
        noise ->
            increments.put(
                noise.name(),
                new Increments(
                    context.packed(noise.domain()),
                    context.packed(noise.domain()),
                    context.packed(noise.domain()))));
    shareOut = context.program().newRoutine("shareNoise");
    LoopBuilder builder = new LoopBuilder(context, shareOut, Bindings.NONE);
    for (RandomSource noise : whites) {
      builder.each(
          noise.domain(),
          at -> {
            Value length = at.load(size);
            Value share =
                at.load(usedUp)
                    .ifZero(
                        length.over(at.load(stepEnd).minus(at.load(now))).min(at.constant(1)),
                        at.constant(0));
            Value taken =
                length
                    .times(at.constant(1).minus(share))
                    .sqrt()
                    .fma(
                        own.white(at, noise.reference()),
                        share.times(at.load(of(noise.name()).rest())));
            at.store(of(noise.name()).taken(), taken);
            at.store(of(noise.name()).normal(), taken.over(length.sqrt()));
          });
    }
    builder.flush();
  }

  private Increments of(String noise) {
    return requireNonNull(increments.get(noise));
  }

  /** Takes over the noise of a step that is to be cut. */
  public void addBegin(LoopBuilder builder) {
    Expr root = MathFunctions.SQRT.of(context.model().timing().step());
    whites.forEach(
        noise ->
            builder.each(
                noise.domain(),
                at ->
                    at.store(
                        of(noise.name()).rest(),
                        ofStep.white(at, noise.reference()).times(at.value(root)))));
  }

  public void addAccept(LoopBuilder builder) {
    for (RandomSource noise : whites) {
      Increments kept = of(noise.name());
      builder.each(
          noise.domain(),
          at -> at.store(kept.rest(), at.load(kept.rest()).minus(at.load(kept.taken()))));
    }
  }

  /** Gets the noise of the next piece ready. */
  public void draw(Kernel kernel, LaneGroup group) {
    own.advance(kernel, group, 0);
    if (!shareOut.isEmpty()) {
      kernel.run(shareOut, group, 0);
    }
  }

  /** For routines that have the parity of the step. Coloured noise is read at the inputs' time. */
  public Bindings addTo(Bindings inputs) {
    return addTo(inputs, at -> at.constant(1).minus(shareLeft(at, inputs)));
  }

  /** For routines that have the parity of the sample at the end of the step. */
  public Bindings addLookingBack(Bindings inputs) {
    return addTo(inputs, at -> shareLeft(at, inputs));
  }

  private Value shareLeft(ElementEmitter at, Bindings inputs) {
    return at.load(stepEnd)
        .minus(inputs.others().apply(at, Expr.TIME))
        .over(at.value(context.model().timing().step()));
  }

  private Bindings addTo(Bindings inputs, Function<ElementEmitter, Value> fraction) {
    return ofStep
        .addTo(inputs, fraction)
        .with(Op.WHITE, (at, leaf) -> at.load(of(leaf.name()).normal(), leaf))
        .with(
            Op.DRAW,
            (at, leaf) ->
                !ofStep.isBridge(leaf)
                    ? ofStep.drawn(at, leaf)
                    : at.load(variates)
                        .ifEqual(
                            at.constant(OF_STEP),
                            ofStep.drawn(at, leaf),
                            at.load(variates)
                                .ifEqual(at.constant(OWN), own.drawn(at, leaf), at.constant(0))));
  }
}
