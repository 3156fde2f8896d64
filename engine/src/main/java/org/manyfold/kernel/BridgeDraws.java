package org.manyfold.kernel;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.manyfold.expr.Expr;
import org.manyfold.lanes.Routine;
import org.manyfold.lanes.Value;
import org.manyfold.lower.Build;
import org.manyfold.lower.Field;
import org.manyfold.lower.Inputs;
import org.manyfold.lower.Site;
import org.manyfold.lower.Stage;
import org.manyfold.model.Source;
import org.manyfold.random.Distributions;
import org.manyfold.random.Variates;

/** The exponential variates that decide how far one noise rises and dips within a step. */
final class BridgeDraws {
  private final Draws uniforms;

  /** Of a coarse step; absent where the uniforms serve as they are. */
  private final Map<Boolean, Field> joined = new HashMap<>();

  private final Build build;

  /** The noise that this one is correlated with, and the uniforms that decide when to follow it. */
  private record Leader(BridgeDraws bridge, Expr correlation, Draws choices) {}

  private @Nullable Leader leader;

  /** Has a stream of its own, so that watching a path does not change it. */
  BridgeDraws(Build build, Source noise, Routine step) {
    this.build = build;
    uniforms =
        Draws.of(
            build,
            Source.draw("bridge of " + noise.name(), Distributions.UNIFORM, noise.domain()),
            false);
    uniforms.addTo(step, false);
  }

  Draws uniforms() {
    return uniforms;
  }

  /**
   * Makes a step rise and dip as far as two half steps do that take their variates from this
   * stream.
   *
   * @param sum of the standard normals of the halves
   * @param second the normal of the second half
   */
  void joinHalves(Routine step, Function<Site, Value> sum, Function<Site, Value> second) {
    Source source = uniforms.source();
    Stage stage = new Stage(build, step, Inputs.NONE);
    Map<Boolean, Field> fields =
        Map.of(true, build.field(source.domain()), false, build.field(source.domain()));
    List<Boolean> sides = List.of(true, false);
    for (boolean upper : sides) {
      stage.each(
          source.domain(),
          site ->
              site.store(requireNonNull(fields.get(upper)), own(site, source.reference(), upper)));
    }
    stage.flush();
    uniforms.addTo(step, true);
    for (boolean upper : sides) {
      Field field = requireNonNull(fields.get(upper));
      stage.each(
          source.domain(),
          site -> {
            Value one = site.constant(1);
            Value end = sum.apply(site).times(upper ? 1 : -1);
            Value late = second.apply(site).times(upper ? 1 : -1);
            Value middle = end.minus(late);
            Value top =
                middle
                    .max(site.constant(0))
                    .plus(Variates.overshoot(middle, one, site.load(field)))
                    .max(
                        middle
                            .max(end)
                            .plus(
                                Variates.overshoot(
                                    late, one, own(site, source.reference(), upper))));
            site.store(field, top.times(top.minus(end)));
          });
    }
    stage.flush();
    joined.putAll(fields);
  }

  /**
   * Takes the variates of another noise in a share of the steps, the square of their correlation.
   * That is exact for each noise alone, and for both together if they are one or independent.
   *
   * @return the further stream that this needs
   */
  Draws follow(BridgeDraws other, Expr correlation, Routine step) {
    Source own = uniforms.source();
    Draws choices =
        Draws.of(
            build,
            Source.draw("choice of " + own.name(), Distributions.UNIFORM, own.domain()),
            false);
    choices.addTo(step, false);
    leader = new Leader(other, correlation, choices);
    return choices;
  }

  Value variate(Site site, Expr reference, boolean upper) {
    Field field = joined.get(upper);
    Value own = field == null ? own(site, reference, upper) : site.load(field, reference);
    if (leader == null) {
      return own;
    }
    Value correlation = site.value(leader.correlation());
    Value followed =
        correlation.ifLess(
            0,
            leader.bridge().variate(site, reference, !upper),
            leader.bridge().variate(site, reference, upper));
    return leader
        .choices()
        .value(site, reference)
        .ifLess(correlation.times(correlation), followed, own);
  }

  /** A path that rises far rarely dips far as well, so one uniform serves both. */
  private Value own(Site site, Expr reference, boolean upper) {
    Value uniform = uniforms.value(site, reference);
    return Variates.exponential(upper ? uniform : site.constant(1).minus(uniform));
  }
}
