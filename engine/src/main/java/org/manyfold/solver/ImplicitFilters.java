package org.manyfold.solver;

import java.util.List;
import java.util.function.BinaryOperator;
import org.manyfold.lower.Bindings;
import org.manyfold.lower.CodegenContext;
import org.manyfold.lower.Field;
import org.manyfold.lower.LoopBuilder;
import org.manyfold.model.Space;
import org.manyfold.model.Variable;
import org.manyfold.simd.Routine;
import org.manyfold.simd.Value;

/**
 * Filters made from {@code S = (1 + C)/2}, where C is Crank-Nicolson's step along an axis. C turns
 * the shortest waves over and hardly damps them; S, the implicit half of that step, removes them.
 */
final class ImplicitFilters {
  private final CodegenContext context;
  private final CrankNicolson diffusion;
  private final StateVector scratch;

  /** For diffusion over a share of a time step. */
  ImplicitFilters(CodegenContext context, double share) {
    this.context = context;
    diffusion = new CrankNicolson(context, share);
    scratch = new StateVector(context, "%s being filtered");
  }

  private List<Variable> diffusing() {
    return context.model().variables().stream()
        .filter(variable -> !variable.diffusivity().is(0))
        .toList();
  }

  /** Stores what diffusion alone makes of some states. */
  void addDiffused(Routine routine, StateVector from, StateVector into) {
    combine(routine, diffusing(), into, from, (old, given) -> given);
    diffusion.addTo(routine, into);
  }

  /** Applies S along each axis, which puts a source term inside the solve. */
  void addSmoothing(Routine routine, StateVector sources) {
    context.model().space().axes().forEach(axis -> blend(routine, diffusing(), sources, axis, 1));
  }

  /**
   * Applies {@code 1 - (1 - S)^5} to the perturbation. Long waves change in the fifth order of the
   * step only.
   */
  void addDamping(Routine routine, StateVector states) {
    List<Variable> tangents =
        diffusing().stream().filter(v -> v.role() == Variable.Role.TANGENT).toList();
    StateVector rough = new StateVector(context, "short waves of %s");
    for (Space.Axis axis : context.model().space().axes()) {
      combine(routine, tangents, rough, states, (old, given) -> given);
      for (int i = 0; i < 5; i++) {
        blend(routine, tangents, rough, axis, -1);
      }
      combine(routine, tangents, states, rough, Value::minus);
    }
  }

  /** Applies {@code (1 + sign C)/2}. */
  private void blend(
      Routine routine, List<Variable> variables, StateVector states, Space.Axis axis, int sign) {
    combine(routine, variables, scratch, states, (old, given) -> given);
    diffusion.addUnforced(routine, scratch, axis, variables);
    combine(routine, variables, states, scratch, (old, solved) -> solved.fma(sign, old).times(0.5));
  }

  private void combine(
      Routine routine,
      List<Variable> variables,
      StateVector into,
      StateVector other,
      BinaryOperator<Value> rule) {
    LoopBuilder builder = new LoopBuilder(context, routine, Bindings.NONE);
    for (Variable variable : variables) {
      Field field = into.of(variable);
      builder.each(
          variable.domain(),
          at -> at.store(field, rule.apply(at.load(field), at.load(other.of(variable)))));
    }
    builder.flush();
  }
}
