package org.manyfold.kernel;

import java.util.List;
import java.util.Set;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Op;
import org.manyfold.lanes.Buffer;
import org.manyfold.lanes.Group;
import org.manyfold.lanes.Kernel;
import org.manyfold.lanes.Routine;
import org.manyfold.lanes.Value;
import org.manyfold.lower.Build;
import org.manyfold.lower.Field;
import org.manyfold.lower.Inputs;
import org.manyfold.lower.Site;
import org.manyfold.lower.Stage;
import org.manyfold.model.Clock;
import org.manyfold.model.Model;
import org.manyfold.model.Scheme;
import org.manyfold.model.Variable;

/** Steps all lanes by the clock, with a Runge-Kutta scheme or a map. */
final class FixedStepper implements Stepper {
  private static final double WORK_PER_BEAT = 2e7;

  private final Build build;
  private final Model model;
  private final Equations equations;
  private final Noises noises;
  private final Buffer time;
  private final Tableau tableau;
  private final States states;
  private final Routine step;
  private final long stepsPerBeat;

  FixedStepper(
      Build build, Equations equations, Noises noises, Renormalisation tangent, Buffer time) {
    this.build = build;
    this.equations = equations;
    this.noises = noises;
    this.time = time;
    model = build.model();
    tableau = Tableau.of(model.scheme());
    states = new States(build, tableau.stages() == 1 && readsOtherElements() ? 2 : 1);
    step = build.program().newRoutine();
    if (tableau.stages() == 1) {
      CrankNicolson diffusion = new CrankNicolson(build, 1);
      addSingleStage(diffusion);
      diffusion.addTo(step, states.next());
    } else {
      // Half a step of diffusion on either side keeps the second order (Strang 1968).
      CrankNicolson diffusion = new CrankNicolson(build, 0.5);
      diffusion.addTo(step, states);
      addStages();
      diffusion.addTo(step, states);
    }
    addBoundsAfterDiffusion();
    tangent.addTo(step, List.of(states.next()), null);
    stepsPerBeat = (long) Math.ceil(WORK_PER_BEAT / (work() * build.layout().lanes()));
  }

  /** If so, a loop that updates in place would read values of the next step. */
  private boolean readsOtherElements() {
    Set<Op> neighbours = Set.of(Op.LAPLACIAN, Op.GRADIENT, Op.PROBE, Op.INDEX);
    return !build.isUnrolled()
        && model.variables().stream()
            .anyMatch(v -> !v.indices().isEmpty() || equations.rate(v).containsAny(neighbours));
  }

  private Value share(Site site, double ofStep) {
    return site.value(Algebra.multiply(ofStep, model.timing().step()));
  }

  private Stage stage(States from, double node) {
    Inputs inputs =
        from.at(site -> node == 0 ? site.load(time) : site.load(time).plus(share(site, node)));
    return new Stage(
        build, step, noises.addTo(inputs, node == 0 ? null : site -> site.constant(node)));
  }

  private void addSingleStage(CrankNicolson diffusion) {
    Stage stage = stage(states, 0);
    for (Variable variable : model.variables()) {
      stage.each(
          variable.domain(),
          site -> {
            Value before = site.load(states.of(variable));
            Value rate = site.value(equations.rate(variable));
            Value after = model.scheme() == Scheme.MAP ? rate : rate.fma(share(site, 1), before);
            site.store(
                states.next().of(variable),
                diffusion.startSolving(
                    site, variable, Bounds.apply(site, variable, before, after)));
          });
    }
    stage.flushAfter(noises.rowPasses(stage));
  }

  private void addStages() {
    States sum = new States(build, 1);
    States from = states;
    for (int number = 0; number < tableau.stages(); number++) {
      boolean first = number == 0;
      boolean last = number == tableau.stages() - 1;
      States into = last ? states : new States(build, 1);
      double weight = tableau.weights().get(number);
      double nextNode = last ? 1 : tableau.nodes().get(number + 1);
      Stage stage = stage(from, tableau.nodes().get(number));
      for (Variable variable : model.variables()) {
        stage.each(
            variable.domain(),
            site -> {
              Value before = site.load(states.of(variable));
              Value slope = site.value(equations.rate(variable));
              Value mean =
                  first ? slope.times(weight) : slope.fma(weight, site.load(sum.of(variable)));
              if (!last) {
                site.store(sum.of(variable), mean);
              }
              site.store(
                  into.of(variable),
                  Bounds.apply(
                      site,
                      variable,
                      before,
                      (last ? mean : slope).fma(share(site, nextNode), before)));
            });
      }
      stage.flush();
      from = into;
    }
  }

  private void addBoundsAfterDiffusion() {
    Stage stage = new Stage(build, step, Inputs.NONE);
    for (Variable variable : model.variables()) {
      if (variable.bound() != null && !variable.diffusivity().is(0)) {
        Field field = states.next().of(variable);
        stage.each(
            variable.domain(),
            site -> site.store(field, Bounds.apply(site, variable, null, site.load(field))));
      }
    }
    stage.flush();
  }

  @Override
  public States sampled() {
    return states;
  }

  @Override
  public void addStart(Routine routine) {}

  @Override
  public void advance(Kernel kernel, Group group, long fromSample, long toSample, Pulse pulse) {
    Clock clock = build.clock();
    int timeSlot = time.element(0);
    long end = toSample * clock.stepsPerSample();
    long number = fromSample * clock.stepsPerSample();
    while (number < end) {
      long count = Math.min(stepsPerBeat, end - number);
      for (int i = 0; i < count; i++, number++) {
        group.shared[timeSlot] = clock.timeOfStep(number);
        noises.advance(kernel, group, number);
        kernel.run(step, group, (int) number & 1);
      }
      pulse.beat((double) count * group.live() / clock.steps());
    }
  }

  @Override
  public double work() {
    return step.work() + noises.work();
  }
}
