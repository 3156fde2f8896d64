package org.manyfold.kernel;

import java.util.List;
import java.util.function.BinaryOperator;
import org.manyfold.lanes.Routine;
import org.manyfold.lanes.Value;
import org.manyfold.lower.Build;
import org.manyfold.lower.Field;
import org.manyfold.lower.Inputs;
import org.manyfold.lower.Stage;
import org.manyfold.model.Space;
import org.manyfold.model.Variable;

/**
 * Filters made from {@code S = (1 + C)/2}, where C is Crank-Nicolson's step along an axis. C turns
 * the shortest waves over and hardly damps them; S, the implicit half of that step, removes them.
 */
final class ImplicitFilters {
  private final Build build;
  private final CrankNicolson diffusion;
  private final States scratch;

  /** For diffusion over a share of a time step. */
  ImplicitFilters(Build build, double share) {
    this.build = build;
    diffusion = new CrankNicolson(build, share);
    scratch = new States(build, "%s being filtered");
  }

  private List<Variable> diffusing() {
    return build.model().variables().stream()
        .filter(variable -> !variable.diffusivity().is(0))
        .toList();
  }

  /** Stores what diffusion alone makes of some states. */
  void addDiffused(Routine routine, States from, States into) {
    combine(routine, diffusing(), into, from, (old, given) -> given);
    diffusion.addTo(routine, into);
  }

  /** Applies S along each axis, which puts a source term inside the solve. */
  void addSmoothing(Routine routine, States sources) {
    build.model().space().axes().forEach(axis -> blend(routine, diffusing(), sources, axis, 1));
  }

  /**
   * Applies {@code 1 - (1 - S)^5} to the perturbation. Long waves change in the fifth order of the
   * step only.
   */
  void addDamping(Routine routine, States states) {
    List<Variable> tangents =
        diffusing().stream().filter(v -> v.role() == Variable.Role.TANGENT).toList();
    States rough = new States(build, "short waves of %s");
    for (Space.Axis axis : build.model().space().axes()) {
      combine(routine, tangents, rough, states, (old, given) -> given);
      for (int i = 0; i < 5; i++) {
        blend(routine, tangents, rough, axis, -1);
      }
      combine(routine, tangents, states, rough, Value::minus);
    }
  }

  /** Applies {@code (1 + sign C)/2}. */
  private void blend(
      Routine routine, List<Variable> variables, States states, Space.Axis axis, int sign) {
    combine(routine, variables, scratch, states, (old, given) -> given);
    diffusion.addUnforced(routine, scratch, axis, variables);
    combine(routine, variables, states, scratch, (old, solved) -> solved.fma(sign, old).times(0.5));
  }

  private void combine(
      Routine routine,
      List<Variable> variables,
      States into,
      States other,
      BinaryOperator<Value> rule) {
    Stage stage = new Stage(build, routine, Inputs.NONE);
    for (Variable variable : variables) {
      Field field = into.of(variable);
      stage.each(
          variable.domain(),
          site -> site.store(field, rule.apply(site.load(field), site.load(other.of(variable)))));
    }
    stage.flush();
  }
}
