package org.manyfold.kernel;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.lanes.Buffer;
import org.manyfold.lanes.Routine;
import org.manyfold.lanes.Value;
import org.manyfold.lower.Build;
import org.manyfold.lower.Field;
import org.manyfold.lower.Inputs;
import org.manyfold.lower.Site;
import org.manyfold.lower.Stage;
import org.manyfold.model.Model;
import org.manyfold.model.Revision;
import org.manyfold.model.Source;
import org.manyfold.model.StepFormula;
import org.manyfold.model.Variable;

/** The passes of one fixed step: the stages of a scheme, with implicit diffusion. */
final class StepCode {
  private static final String SLOPES = "weighted slopes of %s";

  final States states;
  final Routine step;

  /** The number of the substep, where a step has several. */
  final Buffer part;

  private final Build build;
  private final Model model;
  private final Equations equations;
  private final Noises noises;
  private final Buffer time;
  private final Tracer tracer;
  private final StepFormula.RungeKutta tableau;
  private final StepHook hooks;
  private final double substep;
  private final Map<String, Field> kicks = new HashMap<>();

  /** Takes a state from the start of the step along a slope, to a node of the scheme. */
  @FunctionalInterface
  private interface Move {
    void make(Site site, Variable variable, Value slope);
  }

  StepCode(StepFormula.RungeKutta tableau, StepInputs parts) {
    this.tableau = tableau;
    build = parts.build();
    equations = parts.equations();
    noises = parts.noises();
    time = parts.time();
    tracer = parts.tracer();
    model = build.model();
    hooks = new StepHooks(build, tracer, parts.renormalisation());
    substep = 1.0 / model.noiseRule().substeps();
    part = build.layout().shared();
    boolean implicit = model.hasImplicitDiffusion() && model.has(Revision.IMPLICIT_FILTERS);
    boolean rough = implicit && model.noises().stream().anyMatch(Source::isLocal);
    states =
        new States(build, "%s", tableau.stages() == 1 && !rough && readsOtherElements() ? 2 : 1);
    step = build.program().newRoutine("step");
    if (rough) {
      addStagesInsideSolve();
    } else if (tableau.stages() == 1) {
      CrankNicolson diffusion = new CrankNicolson(build, 1);
      addSingleStage(diffusion);
      diffusion.addTo(step, states.next());
    } else {
      // Half a step of diffusion on either side keeps the second order (Strang 1968).
      CrankNicolson diffusion = new CrankNicolson(build, 0.5 * substep);
      diffusion.addTo(step, states);
      addStages();
      diffusion.addTo(step, states);
    }
    hooks.addAfterStep(step, states.next(), inputs(states.next(), 1));
  }

  /** If so, a loop that updates in place would read values of the next step. */
  private boolean readsOtherElements() {
    Set<Op> neighbours = Set.of(Op.LAPLACIAN, Op.GRADIENT, Op.PROBE, Op.INDEX);
    return !build.isUnrolled()
        && model.variables().stream()
            .anyMatch(v -> !v.indices().isEmpty() || equations.rate(v).containsAny(neighbours));
  }

  private Value share(Site site, double ofStep) {
    return site.value(Algebra.multiply(ofStep * substep, model.timing().step()));
  }

  private Inputs inputs(States from, double node) {
    if (substep < 1) {
      Function<Site, Value> fraction = site -> site.load(part).plus(node).times(substep);
      return noises.addTo(
          from.at(
              site -> fraction.apply(site).fma(site.value(model.timing().step()), site.load(time))),
          fraction);
    }
    Inputs inputs =
        from.at(site -> node == 0 ? site.load(time) : site.load(time).plus(share(site, node)));
    return noises.addTo(inputs, node == 0 ? null : site -> site.constant(node));
  }

  private Value slope(Site site, Variable variable, boolean first) {
    Value rate = site.value(equations.rate(variable));
    if (first) {
      hooks.beforeStep(site, variable);
    }
    if (equations.kick(variable).is(0)) {
      return rate;
    }
    Field kick = kicks.computeIfAbsent(variable.name(), unused -> build.field(variable.domain()));
    if (first) {
      site.store(kick, site.value(equations.kick(variable)));
    }
    return rate.plus(site.pass().latest(site.address(kick)));
  }

  private void addSingleStage(CrankNicolson diffusion) {
    Stage stage = new Stage(build, step, inputs(states, 0));
    for (Variable variable : model.variables()) {
      tracer.watch(stage, variable, equations.rate(variable), false);
      stage.each(
          variable.domain(),
          site -> {
            Value before = site.load(states.of(variable));
            Value rate = slope(site, variable, true);
            Value after = model.isMap() ? rate : rate.fma(share(site, 1), before);
            site.store(
                states.next().of(variable),
                diffusion.startSolving(site, variable, hooks.atEnd(site, variable, before, after)));
          });
    }
    stage.flushAfter(noises.rowPasses(stage));
  }

  private void addStages() {
    States sum = new States(build, SLOPES);
    States from = states;
    for (int number = 0; number < tableau.stages(); number++) {
      int stage = number;
      States into = isLast(stage) ? states : new States(build, "%s at stage " + (stage + 2));
      addSlopes(
          stage,
          from,
          sum,
          (site, variable, slope) ->
              arrive(
                  site,
                  variable,
                  stage,
                  into,
                  slope.fma(share(site, nextNode(stage)), site.load(states.of(variable)))));
      from = into;
    }
  }

  /**
   * Each stage is {@code C u + h S f} (Douglas 1962). Noise that came before or after the solve
   * would give short waves the wrong variance.
   */
  private void addStagesInsideSolve() {
    ImplicitFilters filters = new ImplicitFilters(build, substep);
    States diffused = new States(build, "%s after diffusion");
    States sum = new States(build, SLOPES);
    States push = new States(build, "slope of %s");
    States trial = new States(build, "%s at the next stage");
    filters.addDiffused(step, states, diffused);
    for (int number = 0; number < tableau.stages(); number++) {
      int current = number;
      addSlopes(
          number,
          number == 0 ? states : trial,
          sum,
          (site, variable, slope) -> site.store(push.of(variable), slope));
      filters.addSmoothing(step, push);
      Stage stage = new Stage(build, step, inputs(states, 0));
      for (Variable variable : model.variables()) {
        stage.each(
            variable.domain(),
            site -> {
              Value before = site.load(states.of(variable));
              Value base =
                  variable.diffusivity().is(0)
                      ? before
                      : site.load(diffused.of(variable))
                          .minus(before)
                          .fma(nextNode(current), before);
              arrive(
                  site,
                  variable,
                  current,
                  isLast(current) ? states : trial,
                  site.load(push.of(variable)).fma(share(site, nextNode(current)), base));
            });
      }
      stage.flush();
    }
  }

  private boolean isLast(int stage) {
    return stage == tableau.stages() - 1;
  }

  private double nextNode(int stage) {
    return isLast(stage) ? 1 : tableau.nodes().get(stage + 1);
  }

  /** Evaluates one stage, and moves along its slope; the last along the mean of all slopes. */
  private void addSlopes(int number, States from, States sum, Move move) {
    double weight = tableau.weights().get(number);
    Stage stage = new Stage(build, step, inputs(from, tableau.nodes().get(number)));
    for (Variable variable : model.variables()) {
      tracer.watch(
          stage,
          variable,
          Algebra.add(equations.rate(variable), number == 0 ? equations.kick(variable) : Expr.ZERO),
          false);
      stage.each(
          variable.domain(),
          site -> {
            Value slope = slope(site, variable, number == 0);
            Value mean =
                number == 0 ? slope.times(weight) : slope.fma(weight, site.load(sum.of(variable)));
            if (!isLast(number)) {
              site.store(sum.of(variable), mean);
            }
            move.make(site, variable, isLast(number) ? mean : slope);
          });
    }
    stage.flushAfter(noises.rowPasses(stage));
  }

  private void arrive(Site site, Variable variable, int stage, States into, Value free) {
    Value before = site.load(states.of(variable));
    site.store(
        into.of(variable),
        isLast(stage)
            ? hooks.atEnd(site, variable, before, free)
            : hooks.atStage(site, variable, before, free));
  }
}
