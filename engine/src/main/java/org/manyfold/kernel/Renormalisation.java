package org.manyfold.kernel;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.manyfold.lanes.Buffer;
import org.manyfold.lanes.Elementary;
import org.manyfold.lanes.Routine;
import org.manyfold.lanes.Value;
import org.manyfold.lower.Build;
import org.manyfold.lower.Field;
import org.manyfold.lower.Inputs;
import org.manyfold.lower.Stage;
import org.manyfold.model.Tangent;
import org.manyfold.model.Variable;

/** Keeps the perturbation near unit length by powers of two, which changes none of its digits. */
final class Renormalisation implements StepHook {
  private final Build build;
  private final Field halvings;
  private final List<Variable> tangents;

  Renormalisation(Build build) {
    this.build = build;
    halvings = build.field(List.of());
    tangents =
        build.model().variables().stream()
            .filter(variable -> variable.role() == Variable.Role.TANGENT)
            .toList();
  }

  /** Adds the count of halvings to the states that observers see. */
  Inputs addTo(Inputs inputs) {
    return new Inputs(
        name -> name.equals(Tangent.HALVINGS.name()) ? halvings : inputs.states().apply(name),
        inputs.others());
  }

  @Override
  public void addAfterStep(Routine step, States reached, Inputs atEnd) {
    addTo(step, List.of(reached), null);
  }

  /**
   * Adds the passes.
   *
   * @param linear the states whose length decides, then all else that is linear in them
   * @param when 1 in the lanes to rescale and 0 in the others; null for all lanes
   */
  void addTo(Routine routine, List<States> linear, @Nullable Buffer when) {
    if (tangents.isEmpty()) {
      return;
    }
    Buffer factor = build.layout().reals();
    Stage stage = new Stage(build, routine, linear.get(0).at(site -> site.constant(0)));
    stage.once(
        site -> {
          Value excess =
              Elementary.floor(
                  Elementary.exponent(site.value(Tangent.squaredLength(tangents))).times(0.5));
          excess = when == null ? excess : excess.times(site.load(when));
          site.store(halvings, site.load(halvings).plus(excess));
          site.store(factor, Elementary.twoTo(excess.negate()));
        });
    stage.flush();
    for (States states : linear) {
      for (Variable variable : tangents) {
        stage.each(
            variable.domain(),
            site ->
                site.store(
                    states.of(variable), site.load(states.of(variable)).times(site.load(factor))));
      }
    }
    stage.flush();
  }
}
