package org.manyfold.solver;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import org.manyfold.expr.Algebra;
import org.manyfold.lower.Bindings;
import org.manyfold.lower.CodegenContext;
import org.manyfold.lower.ElementEmitter;
import org.manyfold.lower.Field;
import org.manyfold.lower.LoopBuilder;
import org.manyfold.model.Bound;
import org.manyfold.model.BrownianBridge;
import org.manyfold.model.Model;
import org.manyfold.model.Revision;
import org.manyfold.model.Variable;
import org.manyfold.random.Variates;
import org.manyfold.simd.Routine;
import org.manyfold.simd.Value;

/**
 * Bounds that see the whole path of a noisy step. A state is absorbed if its bridge touches the
 * wall, and pushed back by as much as the bridge passes it (Lépingle 1995, Math. Comput. Simul. 38,
 * 119).
 */
final class BoundsHook implements StepHook {
  /** A step may touch both walls of a range narrower than this many of its deviations. */
  private static final double NARROW = 5;

  private record NoisyState(BrownianBridge bridge, Field variance) {}

  private final Map<String, NoisyState> noisy = new HashMap<>();

  private final CodegenContext context;

  BoundsHook(CodegenContext context) {
    this.context = context;
    Model model = context.model();
    if (!model.has(Revision.CONTINUOUS_MONITORING)
        || model.isMap()
        || model.noiseRule().substeps() > 1) {
      return;
    }
    for (Variable variable : model.variables()) {
      Bound bound = variable.bound();
      if (bound != null && bound.rule() != Bound.Rule.CLIP && variable.diffusivity().is(0)) {
        BrownianBridge bridge = new BrownianBridge(model, variable.reference());
        if (!bridge.variance().is(0)) {
          noisy.put(variable.name(), new NoisyState(bridge, context.field(variable.domain())));
        }
      }
    }
  }

  /** Notes the strength of the noise at the start of a step. */
  @Override
  public void beforeStep(ElementEmitter at, Variable variable) {
    NoisyState own = noisy.get(variable.name());
    if (own != null) {
      at.store(own.variance(), at.value(own.bridge().variance()));
    }
  }

  @Override
  public Value atStage(ElementEmitter at, Variable variable, Value before, Value free) {
    return Bounds.apply(at, variable, before, free);
  }

  /** Implicit diffusion may have taken a state out of its range again. */
  @Override
  public void addAfterStep(Routine step, StateVector reached, Bindings atEnd) {
    LoopBuilder builder = new LoopBuilder(context, step, Bindings.NONE);
    for (Variable variable : context.model().variables()) {
      if (variable.bound() != null && !variable.diffusivity().is(0)) {
        Field field = reached.of(variable);
        builder.each(
            variable.domain(),
            at -> at.store(field, Bounds.apply(at, variable, null, at.load(field))));
      }
    }
    builder.flush();
  }

  @Override
  public Value atEnd(ElementEmitter at, Variable variable, Value before, Value free) {
    Value plain = Bounds.apply(at, variable, before, free);
    NoisyState own = noisy.get(variable.name());
    if (own == null) {
      return plain;
    }
    Bound bound = requireNonNull(variable.bound());
    Value zero = at.constant(0);
    Value variance = at.nest().latest(at.address(own.variance()));
    Value pushed = free;
    Value stuck = plain;
    for (boolean upper : new boolean[] {false, true}) {
      if (upper ? bound.hasMax() : bound.hasMin()) {
        Value wall = at.value(upper ? bound.max() : bound.min());
        Value passed =
            (upper ? before.max(free).minus(wall) : wall.minus(before.min(free)))
                .plus(
                    Variates.overshoot(
                        free.minus(before), variance, at.value(own.bridge().variate(upper))));
        pushed = passed.max(zero).fma(upper ? -1 : 1, pushed);
        stuck = plain.ifEqual(free, zero.ifAtMost(passed, wall, stuck), plain);
      }
    }
    if (bound.rule() == Bound.Rule.ABSORB) {
      return free.fma(0, stuck);
    }
    Value width = at.value(Algebra.subtract(bound.max(), bound.min()));
    return width
        .times(width)
        .ifLess(variance.times(NARROW * NARROW), plain, Bounds.apply(at, variable, before, pushed));
  }
}
