package org.manyfold.solver;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import org.manyfold.expr.Expr;
import org.manyfold.lower.Bindings;
import org.manyfold.lower.CodegenContext;
import org.manyfold.lower.LoopBuilder;
import org.manyfold.model.Model;
import org.manyfold.model.RandomParameter;
import org.manyfold.model.Variable;
import org.manyfold.simd.Routine;
import org.manyfold.transform.Discretisation;
import org.manyfold.transform.Passes;

/** The right-hand sides and initial values as the generated code evaluates them. */
final class RightHandSides {
  private final Model model;
  private final Map<String, Expr> rates = new HashMap<>();
  private final Map<String, Expr> noisesAtStart = new HashMap<>();

  RightHandSides(Model model) {
    this.model = model;
    Passes.discretise(model, Passes.Listener.NONE)
        .variables()
        .forEach(v -> rates.put(v.name(), v.rate()));
    model
        .variables()
        .forEach(v -> noisesAtStart.put(v.name(), Discretisation.noiseAtStart(model, v)));
  }

  Expr rate(Variable variable) {
    return requireNonNull(rates.get(variable.name()));
  }

  /** The noise term that is kept out of the rate, and taken at the start of a step alone. */
  Expr noiseAtStart(Variable variable) {
    return requireNonNull(noisesAtStart.get(variable.name()));
  }

  /** Adds the loops that set the random parameters and the initial values, one after another. */
  void addStart(
      CodegenContext context,
      Routine routine,
      Bindings bindings,
      StateVector states,
      Tracer tracer) {
    for (RandomParameter random : model.randomParameters()) {
      LoopBuilder builder = new LoopBuilder(context, routine, bindings);
      builder.each(
          random.reference().args(),
          at -> at.store(context.stored(random.reference()), at.value(random.value())));
      builder.flush();
    }
    for (Variable variable : model.variables()) {
      LoopBuilder builder = new LoopBuilder(context, routine, bindings);
      Expr initial = Discretisation.initialValue(model, variable);
      tracer.traceRate(builder, variable, initial, true);
      builder.each(
          variable.domain(),
          at -> at.store(states.of(variable), Bounds.apply(at, variable, null, at.value(initial))));
      builder.flush();
    }
  }
}
