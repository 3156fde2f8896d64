package org.manyfold.transform;

import java.util.List;
import java.util.function.UnaryOperator;
import org.manyfold.model.Model;

/** The passes that take a model from what the user wrote to what the generated code evaluates. */
public final class Passes {
  /** Told of the model after each pass. */
  @FunctionalInterface
  public interface Listener {
    Listener NONE = (title, model) -> {};

    void passed(String title, Model model);
  }

  private record Pass(String title, UnaryOperator<Model> rewrite) {}

  private Passes() {}

  /** The same process, in the form that its scheme needs. Analyses and measures see this model. */
  public static Model prepare(PassContext context, Listener listener) {
    listener.passed("with definitions written out", context.written());
    return run(
        context.written(),
        listener,
        List.of(
            new Pass("fluxes end at no-flux walls", FluxForm::apply),
            new Pass("correlated noises are checked", NoiseChecks::refuseColouredTimesItsDriver),
            new Pass(
                "tangent equations for lyapunov", model -> TangentEquations.apply(model, context)),
            new Pass("logarithms of positive states", Logarithms::apply),
            new Pass(
                "drift in the calculus of the scheme",
                model -> DriftConversion.apply(model, context)),
            new Pass(
                "diffusion is solved implicitly",
                model -> DiffusionSplitting.apply(model, context)),
            new Pass(
                "noises have to commute", model -> NoiseChecks.requireCommuting(model, context)),
            new Pass("held states stand still", Holds::apply),
            new Pass("linear systems have to fit", model -> JacobianSize.require(model, context))));
  }

  /** The rates of a prepared model as one step evaluates them. */
  public static Model discretise(Model prepared, Listener listener) {
    return run(
        prepared,
        listener,
        List.of(
            new Pass("the scheme's own term", Discretisation::addCorrection),
            new Pass(
                "noise is taken apart, at the start of the step",
                Discretisation::removeNoiseAtStart),
            new Pass(
                "white noise is a standard normal, held over the step",
                Discretisation::standardiseNoise),
            new Pass("sums and products are reassociated", Reassociation::apply),
            new Pass("nodes on a fixed boundary are held", Discretisation::holdFixedNodes)));
  }

  private static Model run(Model start, Listener listener, List<Pass> passes) {
    Model model = start;
    for (Pass pass : passes) {
      model = pass.rewrite().apply(model);
      listener.passed(pass.title(), model);
    }
    return model;
  }
}
