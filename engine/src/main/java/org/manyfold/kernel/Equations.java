package org.manyfold.kernel;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import org.manyfold.expr.Expr;
import org.manyfold.lanes.Routine;
import org.manyfold.lower.Build;
import org.manyfold.lower.Inputs;
import org.manyfold.lower.Stage;
import org.manyfold.model.Model;
import org.manyfold.model.Variable;
import org.manyfold.transform.Discretisation;
import org.manyfold.transform.Passes;

/** The right-hand sides and initial values as the generated code evaluates them. */
final class Equations {
  private final Model model;
  private final Map<String, Expr> rates = new HashMap<>();
  private final Map<String, Expr> noisesAtStart = new HashMap<>();

  Equations(Model model) {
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
  Expr kick(Variable variable) {
    return requireNonNull(noisesAtStart.get(variable.name()));
  }

  /** Adds the loops that set the initial values, one after another. */
  void addStart(Build build, Routine routine, Inputs inputs, States states, Tracer tracer) {
    for (Variable variable : model.variables()) {
      Stage stage = new Stage(build, routine, inputs);
      Expr initial = Discretisation.initialValue(model, variable);
      tracer.watch(stage, variable, initial, true);
      stage.each(
          variable.domain(),
          site ->
              site.store(
                  states.of(variable), Bounds.apply(site, variable, null, site.value(initial))));
      stage.flush();
    }
  }
}
