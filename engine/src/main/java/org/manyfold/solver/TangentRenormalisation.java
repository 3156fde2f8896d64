package org.manyfold.solver;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.manyfold.delay.History;
import org.manyfold.lower.Bindings;
import org.manyfold.lower.CodegenContext;
import org.manyfold.lower.Field;
import org.manyfold.lower.LoopBuilder;
import org.manyfold.model.Tangent;
import org.manyfold.model.Variable;
import org.manyfold.simd.Buffer;
import org.manyfold.simd.Elementary;
import org.manyfold.simd.Routine;
import org.manyfold.simd.Value;

/** Keeps the perturbation near unit length by powers of two, which changes none of its digits. */
final class TangentRenormalisation implements StepHook {
  /** In halvings. A whole history takes long to rescale. */
  private static final double SLACK_WITH_HISTORY = 8;

  private final CodegenContext context;
  private final Field halvings;
  private final List<Variable> tangents;

  private final @Nullable History history;

  TangentRenormalisation(CodegenContext context, @Nullable History history) {
    this.history = history;
    this.context = context;
    halvings = context.field(List.of());
    tangents =
        context.model().variables().stream()
            .filter(variable -> variable.role() == Variable.Role.TANGENT)
            .toList();
  }

  /** Adds the count of halvings to the states that observers see. */
  Bindings addTo(Bindings bindings) {
    return new Bindings(
        name -> name.equals(Tangent.HALVINGS.name()) ? halvings : bindings.states().apply(name),
        bindings.others());
  }

  @Override
  public void addAfterStep(Routine step, StateVector reached, Bindings atEnd) {
    // A step that may be taken back must leave the count alone.
    if (!context.model().cutsSteps()) {
      addTo(step, List.of(reached), null);
    }
  }

  /**
   * Adds the loop nests.
   *
   * @param linear the states whose length decides, then all else that is linear in them
   * @param when 1 in the lanes to rescale and 0 in the others; null for all lanes
   */
  void addTo(Routine routine, List<StateVector> linear, @Nullable Buffer when) {
    if (tangents.isEmpty()) {
      return;
    }
    Buffer factor = context.layout().reals();
    LoopBuilder builder = new LoopBuilder(context, routine, linear.get(0).at(at -> at.constant(0)));
    builder.once(
        at -> {
          Value excess =
              Elementary.floor(
                  Elementary.exponent(at.value(Tangent.squaredLength(tangents))).times(0.5));
          excess =
              history == null
                  ? excess
                  : excess.abs().ifLess(SLACK_WITH_HISTORY, at.constant(0), excess);
          excess = when == null ? excess : excess.times(at.load(when));
          at.store(halvings, at.load(halvings).plus(excess));
          at.store(factor, Elementary.twoTo(excess.negate()));
        });
    builder.flush();
    for (StateVector states : linear) {
      for (Variable variable : tangents) {
        builder.each(
            variable.domain(),
            at ->
                at.store(states.of(variable), at.load(states.of(variable)).times(at.load(factor))));
      }
    }
    builder.flush();
    if (history != null) {
      history.addRescale(routine, factor);
    }
  }
}
