package org.manyfold.verify;

import static org.manyfold.expr.Algebra.add;
import static org.manyfold.expr.Algebra.divide;
import static org.manyfold.expr.Algebra.multiply;
import static org.manyfold.expr.Algebra.square;
import static org.manyfold.expr.Algebra.subtract;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Derivative;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.expr.TimeReduction;
import org.manyfold.input.Numbers;
import org.manyfold.model.DiffusionTerm;
import org.manyfold.model.Fluxes;
import org.manyfold.model.Model;
import org.manyfold.model.NoiseTerms;
import org.manyfold.model.Space;
import org.manyfold.model.Timing;
import org.manyfold.model.Variable;
import org.manyfold.study.Quantity;
import org.manyfold.study.RecordSpec;
import org.manyfold.study.Study;
import org.manyfold.study.Variant;
import org.manyfold.study.Warning;

/**
 * A fault that halving the step would not show, and that shows as one measure exceeding another.
 *
 * @param variant in which the two are measured
 * @param message from the means of the two
 */
record ArtefactCheck(
    Variant variant,
    Warning.Kind kind,
    String subject,
    Expr seen,
    Expr allowed,
    BiFunction<Double, Double, String> message) {
  /**
   * Hann's window has two thirds of the power of a pure tone, and the same of a smooth spectrum.
   */
  private static final double LEAK = 2;

  /** Of the mean size of a field. */
  private static final double ZIGZAG = 0.005;

  /** With the timing as written. */
  static List<ArtefactCheck> all(Study study, Timing written) {
    List<ArtefactCheck> all = new ArrayList<>();
    for (Quantity measure : study.analysis().measures()) {
      measure.expr().find(Op.TIME_REDUCTION).stream()
          .filter(node -> TimeReduction.of(node).isSpectral() && !TimeReduction.isTapered(node))
          .forEach(node -> all.add(leakage(measure.name(), node, "Add window=hann.")));
    }
    study.analysis().records().stream()
        .filter(record -> record.kind() == RecordSpec.Kind.SPECTRUM)
        .forEach(record -> addSpectrum(study, record, written, all));
    study
        .equations()
        .variables()
        .forEach(variable -> stability(study.equations(), variable, written).ifPresent(all::add));
    study.equations().variables().stream()
        .filter(
            variable ->
                variable.role() != Variable.Role.TANGENT
                    && variable.indices().isEmpty()
                    && Fluxes.diffusesByGradients(variable))
        .forEach(variable -> all.add(zigzag(study.equations().space(), variable, written)));
    return all;
  }

  private static ArtefactCheck leakage(String subject, Expr power, String remedy) {
    Expr hann = TimeReduction.tapered(power);
    // What is far below the signal's whole power is zero under either window.
    Expr nothing =
        multiply(
            1e-9,
            divide(TimeReduction.variance(power.arg(0), power.arg(1), power.arg(2)), power.arg(3)));
    return new ArtefactCheck(
        Variant.FINER_STEP,
        Warning.Kind.LEAKAGE,
        subject,
        power,
        multiply(LEAK, add(hann, nothing)),
        (seen, allowed) ->
            "Power from other frequencies leaks into "
                + subject
                + ": the rectangular window gives "
                + Numbers.rounded(seen, 3)
                + " where Hann's gives "
                + Numbers.rounded(allowed / LEAK, 3)
                + ". "
                + remedy);
  }

  private static void addSpectrum(
      Study study, RecordSpec record, Timing written, List<ArtefactCheck> all) {
    Expr e = record.expr();
    Expr from = record.setting("from", Expr.ZERO);
    Expr to = record.setting("to", TimeReduction.END);
    Expr spacing = record.setting("every", written.sample());
    if (!record.isTapered() && study.isRandom()) {
      Expr highest =
          Expr.of(
              Op.MIN,
              record.setting("max-frequency", TimeReduction.END),
              divide(Expr.number(0.5), spacing));
      Expr segmentEnd =
          Expr.of(Op.MIN, to, add(from, record.setting("segment", TimeReduction.END)));
      all.add(
          leakage(
              record.name(),
              TimeReduction.POWER.apply(e, from, segmentEnd, multiply(0.8, highest), Expr.ZERO),
              "That is near its highest frequency. Add window: hann."));
    }
    // A mean between the samples removes what lies above about half their frequency.
    Expr start = add(from, spacing);
    all.add(
        new ArtefactCheck(
            written.sampleGiven() ? Variant.FINER_SAMPLES : Variant.FINER_STEP,
            Warning.Kind.SAMPLING,
            record.name(),
            TimeReduction.variance(e, start, to),
            add(
                multiply(2, TimeReduction.variance(Expr.of(Op.WINDOW_MEAN, e, spacing), start, to)),
                multiply(1e-12, TimeReduction.mean(square(e), start, to))),
            (seen, allowed) ->
                "Most of the power of "
                    + record.name()
                    + " lies at frequencies that its samples cannot resolve, and is aliased"
                    + " into the spectrum. Lower time.sample, and every if it is given."));
  }

  /** The two stencils differ by four times the height of a zigzag, and little on a smooth field. */
  private static ArtefactCheck zigzag(Space space, Variable variable, Timing written) {
    Expr field = variable.written();

    Expr gap = space.stencil(Op.LAPLACIAN, 0, field, Expr.NULL);
    for (Space.Axis axis : space.axes()) {
      UnaryOperator<Expr> gradient = e -> space.stencil(Op.GRADIENT, axis.number(), e, Expr.NULL);
      Expr twice = gradient.apply(gradient.apply(field));
      gap = subtract(gap, axis.isPeriodic() ? twice : Fluxes.markIfOdd(twice));
    }
    UnaryOperator<Expr> late =
        e ->
            TimeReduction.mean(
                Expr.of(Op.SPACE_MEAN, Algebra.abs(e)),
                multiply(0.9, written.end()),
                TimeReduction.END);
    return new ArtefactCheck(
        Variant.FINER_STEP,
        Warning.Kind.GRID,
        variable.name(),
        divide(late.apply(gap), space.shortestWaveDecay()),
        multiply(ZIGZAG, late.apply(field)),
        (seen, allowed) ->
            variable.name()
                + " zigzags from cell to cell by "
                + Numbers.rounded(100 * ZIGZAG * seen / allowed, 2)
                + "%. "
                + Fluxes.NESTING);
  }

  /** Diffusion and reaction both damp the shortest wave, and the scheme has to bear their sum. */
  private static Optional<ArtefactCheck> stability(Model model, Variable variable, Timing written) {
    Expr state = variable.reference();
    DiffusionTerm split = DiffusionTerm.in(variable.rate(), state);
    Expr reaction = NoiseTerms.driftOf(split.rest());
    if (split.rest().equals(variable.rate())
        || variable.role() != Variable.Role.PLAIN
        || !variable.indices().isEmpty()
        || reaction.containsAny(Op.SPATIAL)
        || Double.isInfinite(model.scheme().stabilityLimit())) {
      return Optional.empty();
    }
    Expr damping =
        subtract(
            multiply(split.diffusivity(), model.space().shortestWaveDecay()),
            Derivative.partial(reaction, state));
    // With noise, the largest of many cells is a passing extreme that upsets nothing.
    Expr worst = Expr.of(model.noises().isEmpty() ? Op.SPACE_MAX : Op.SPACE_MEAN, damping);
    double limit = model.scheme().stabilityLimit();
    return Optional.of(
        new ArtefactCheck(
            Variant.FINER_STEP,
            Warning.Kind.STEP,
            variable.name(),
            TimeReduction.mean(worst, multiply(0.5, written.end()), TimeReduction.END),
            divide(Expr.number(1.01 * limit), written.step()),
            (seen, allowed) ->
                "The step is unstable for "
                    + variable.name()
                    + ": its diffusion alone would pass, but with the reaction term the limit is"
                    + " about "
                    + Numbers.rounded(limit / seen, 3)
                    + ", and neighbouring cells part into a checkerboard. Use a time.step below"
                    + " that."));
  }
}
