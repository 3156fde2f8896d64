package org.manyfold.kernel;

import java.util.function.Function;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.lanes.Buffer;
import org.manyfold.lanes.Routine;
import org.manyfold.lanes.Value;
import org.manyfold.lower.Build;
import org.manyfold.lower.Inputs;
import org.manyfold.lower.Site;
import org.manyfold.lower.Stage;
import org.manyfold.model.Model;
import org.manyfold.model.Revision;
import org.manyfold.model.Variable;

/** Measures the error of an adaptive step against what each state is allowed. */
final class ErrorNorm {
  /** Of the terms of a rate. An error of that size is rounding, which no step can remove. */
  private static final double ROUNDING = 2e-15;

  /** Of a field's largest value. Tails below it need no digits of their own. */
  private static final double FIELD_FLOOR = 1e-6;

  /** The tolerance of a step that time cannot resolve further. A pole still fails it. */
  private static final double AT_A_JUMP = 1e-4;

  private static final double TINY = 1e-290;

  private final Build build;
  private final Model model;
  private final StepControl control;
  private final States before;
  private final States after;

  ErrorNorm(Build build, StepControl control, States before, States after) {
    this.build = build;
    this.control = control;
    this.before = before;
    this.after = after;
    model = build.model();
  }

  /**
   * Adds the passes that judge a step.
   *
   * @param atEnd the inputs at its end
   * @param error of a slot, per unit of time
   */
  void addTo(Routine routine, Inputs atEnd, Function<Slot, Value> error) {
    Buffer squares = build.layout().reals();
    Stage stage = new Stage(build, routine, atEnd);
    stage.once(site -> site.store(squares, site.constant(0)));
    stage.flush();
    boolean plain = model.variables().stream().anyMatch(v -> v.role() == Variable.Role.PLAIN);
    Function<Slot, Value> scale =
        !model.has(Revision.RELATIVE_TOLERANCE) || !plain ? mixedScale() : relativeScale(stage);
    Slot.each(
        stage,
        slot -> {
          Value share = error.apply(slot).over(scale.apply(slot));
          slot.pass().store(squares.at(), share.fma(share, slot.get(squares)));
        });
    double count =
        model.variables().stream().mapToDouble(variable -> build.elements(variable.domain())).sum();
    stage.once(
        site -> {
          Value unit = site.load(control.size).over(site.value(model.tolerance().relative()));
          control.judge(site, site.load(squares).times(unit).times(unit).times(1 / count));
        });
    stage.flush();
  }

  /** An absolute error of a logarithm is a relative error of the state. */
  private static double relativeShare(Variable variable) {
    return variable.role() == Variable.Role.LOGARITHM ? 1e-3 : 1;
  }

  /** Absolute below 1, which suits logarithms and a perturbation of unit length. */
  private Function<Slot, Value> mixedScale() {
    Function<Slot, Value> relative = Slot.byVariable(build, ErrorNorm::relativeShare);
    return slot -> slot.get(after).abs().fma(relative.apply(slot), slot.pass().constant(1));
  }

  private Function<Slot, Value> relativeScale(Stage stage) {
    States scales = new States(build, "allowed error of %s");
    for (Variable variable : model.variables()) {
      stage.each(variable.domain(), site -> site.store(scales.of(variable), scale(site, variable)));
    }
    return slot -> slot.get(scales).plus(TINY);
  }

  private Value scale(Site site, Variable variable) {
    Value end = site.load(after.of(variable)).abs();
    Value mixed = end.fma(relativeShare(variable), site.constant(1));
    if (variable.role() != Variable.Role.PLAIN) {
      return mixed;
    }
    Value start = site.load(before.of(variable)).abs();
    // Across a jump, or from exactly zero, no step is short enough for a relative error.
    Value lenient = start.ifZero(site.constant(Double.POSITIVE_INFINITY), mixed);
    Value strict = start.max(end).plus(floor(site, variable));
    Value loosened =
        site.value(
            Expr.of(
                Op.MAX,
                Expr.ONE,
                Algebra.divide(Expr.number(AT_A_JUMP), model.tolerance().relative())));
    return control.isMinute(site).ifZero(strict, lenient.max(strict.times(loosened)));
  }

  private Value floor(Site site, Variable variable) {
    Expr tolerance = model.tolerance().relative();
    Expr absolute = model.tolerance().absolute().getOrDefault(variable.name(), Expr.ZERO);
    if (!absolute.is(0)) {
      return site.value(Algebra.divide(absolute, tolerance));
    }
    Value rounding =
        site.value(Algebra.magnitude(variable.rate()))
            .times(site.load(control.size))
            .times(site.value(Algebra.divide(Expr.number(ROUNDING), tolerance)));
    return model.space().axes().isEmpty()
        ? rounding
        : site.value(Expr.of(Op.SPACE_MAX, Expr.of(Op.ABS, variable.reference())))
            .fma(FIELD_FLOOR, rounding);
  }
}
