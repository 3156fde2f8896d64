package org.manyfold.read;

import static java.util.stream.Collectors.toSet;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.input.Words;
import org.manyfold.model.Calculus;
import org.manyfold.model.Commutation;
import org.manyfold.model.Correlations;
import org.manyfold.model.Fluxes;
import org.manyfold.model.Model;
import org.manyfold.model.NoiseRule;
import org.manyfold.model.NoiseTerms;
import org.manyfold.model.Scheme;
import org.manyfold.model.Source;
import org.manyfold.model.Space;
import org.manyfold.model.Tangent;
import org.manyfold.model.Variable;

/** Brings the equations as written into the form that the chosen scheme integrates. */
final class Preparation {
  /** A jump leaves an error of the noise in one substep, which a smaller step does not remove. */
  private static final int SUBSTEPS = 32;

  private final Reading reading;
  private final Method method;
  private final Correlations correlations;
  private List<Variable> variables;
  private NoiseRule noiseRule = NoiseRule.USUAL;

  private Preparation(Reading reading, Method method, Correlations correlations) {
    this.reading = reading;
    this.method = method;
    this.correlations = correlations;
    variables = reading.variables;
  }

  static Model prepare(
      Reading reading, Method method, Correlations correlations, List<String> account) {
    return new Preparation(reading, method, correlations).prepare(account);
  }

  private Model prepare(List<String> account) {
    boolean flow = method.scheme() != Scheme.MAP;
    if (flow && reading.space.boundary() == Space.Boundary.NO_FLUX) {
      variables = variables.stream().map(Fluxes::markTransport).toList();
    }
    List<Variable> written = variables;
    if (flow) {
      variables.forEach(this::refuseColouredTimesItsDriver);
      takeLogarithms();
    }
    if (reading.needsTangent) {
      addTangents(written);
    }
    if (flow) {
      variables.stream()
          .flatMap(v -> Switches.inAmplitude(v, written).stream())
          .findFirst()
          .ifPresentOrElse(this::followCalculus, this::convertCalculus);
      variables = Diffusion.treat(reading, method, variables);
    }
    List<Source> sources =
        reading.sources.stream().sorted(Comparator.comparing(Source::name)).toList();
    if (method.scheme() == Scheme.MILSTEIN) {
      requireCommutation(sources);
    }
    return new Model(
        variables,
        sources,
        correlations,
        reading.space,
        reading.timing(),
        method.scheme(),
        method.tolerance(),
        method.calculus(),
        noiseRule,
        reading.numerics,
        account);
  }

  private void addTangents(List<Variable> written) {
    for (Variable variable :
        method.scheme() == Scheme.MAP || reading.numerics.isBefore03()
            ? List.<Variable>of()
            : written) {
      Optional<Expr> jump = Switches.inRate(variable, written);
      if (jump.isPresent()) {
        throw variable
            .place()
            .error(
                "this equation jumps at "
                    + Words.quote(jump.get().toString())
                    + ", and lyapunov cannot follow a perturbation through a jump. Write the switch"
                    + " as a steep tanh, with a step that resolves it, or remove lyapunov.");
      }
    }
    Set<String> logarithms =
        written.stream().filter(Preparation::isLogarithm).map(Variable::name).collect(toSet());
    written.forEach(variable -> reading.sources.add(Tangent.start(variable)));
    variables =
        Stream.concat(variables.stream(), written.stream().map(v -> Tangent.of(v, logarithms)))
            .toList();
  }

  private void followCalculus(Expr jump) {
    boolean ito = method.calculus() == Calculus.ITO;
    if (method.scheme() == Scheme.HEUN || method.scheme() == Scheme.RK4) {
      noiseRule = new NoiseRule(ito, ito ? 1 : reading.variant.isFiner() ? 2 * SUBSTEPS : SUBSTEPS);
    } else if (ito || reading.numerics.isBefore03()) {
      convertCalculus();
    } else {
      throw method
          .place()
          .error(
              "the amplitude of the noise jumps at "
                  + Words.quote(jump.toString())
                  + ", where this scheme cannot follow Stratonovich's calculus. Use heun.");
    }
  }

  private NoiseTerms noiseTerms() {
    return new NoiseTerms(variables, correlations, reading.space);
  }

  private void refuseColouredTimesItsDriver(Variable variable) {
    NoiseTerms.split(variable)
        .coefficients()
        .forEach(
            (white, amplitude) -> {
              for (Expr coloured : amplitude.find(Op.COLOURED)) {
                if (!correlations.between(white.name(), coloured.name()).is(0)) {
                  throw variable
                      .place()
                      .error(
                          white.name()
                              + " multiplies "
                              + coloured.name()
                              + ", whose driving noise it is correlated with. Give "
                              + coloured.name()
                              + " an equation of its own, so that the calculus applies to it.");
                }
              }
            });
  }

  private void takeLogarithms() {
    variables =
        variables.stream()
            .map(
                v ->
                    isLogarithm(v)
                        ? v.withRate(Algebra.cancel(v.rate(), Expr.of(Op.EXP, v.reference())))
                        : v)
            .toList();
    if (method.calculus() == Calculus.ITO) {
      NoiseTerms terms = noiseTerms();
      variables =
          variables.stream()
              .map(
                  v ->
                      isLogarithm(v)
                          ? v.withRate(
                              Algebra.subtract(v.rate(), Algebra.multiply(0.5, terms.variance(v))))
                          : v)
              .toList();
    }
  }

  private static boolean isLogarithm(Variable variable) {
    return variable.role() == Variable.Role.LOGARITHM;
  }

  private void convertCalculus() {
    if (method.calculus() != method.scheme().limit()) {
      NoiseTerms terms = noiseTerms();
      BinaryOperator<Expr> convert =
          method.calculus() == Calculus.ITO ? Algebra::subtract : Algebra::add;
      variables =
          variables.stream()
              .map(v -> v.withRate(convert.apply(v.rate(), terms.itoDrift(v))))
              .toList();
    }
  }

  private void requireCommutation(List<Source> sources) {
    for (Commutation.Condition condition :
        new Commutation(noiseTerms(), variables, sources).conditions()) {
      reading.requirements.add(
          method.place(),
          List.of(condition.difference()),
          point ->
              condition.holds(point)
                  ? null
                  : "milstein needs noises that commute, and in the equation of "
                      + condition.variable().name()
                      + " the noises "
                      + condition.first()
                      + " and "
                      + condition.second()
                      + " do not. Use euler or heun.");
    }
  }
}
