package org.manyfold.kernel;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Expr;
import org.manyfold.expr.MathFunctions;
import org.manyfold.expr.Op;
import org.manyfold.lanes.Group;
import org.manyfold.lanes.Kernel;
import org.manyfold.lanes.Pass;
import org.manyfold.lanes.Routine;
import org.manyfold.lanes.Value;
import org.manyfold.lower.Build;
import org.manyfold.lower.Field;
import org.manyfold.lower.Inputs;
import org.manyfold.lower.Site;
import org.manyfold.lower.Stage;
import org.manyfold.model.Bridge;
import org.manyfold.model.Correlations;
import org.manyfold.model.Model;
import org.manyfold.model.Source;

/** The random inputs of a model: its draws at the start, and its noises from step to step. */
final class Noises {
  private final Build build;
  private final boolean coarse;
  private final Map<String, Draws> draws = new LinkedHashMap<>();
  private final Map<String, Mixing> stepMixing = new HashMap<>();
  private final Map<String, Mixing> startMixing = new HashMap<>();

  /** Two copies of each coloured noise, and the sum of two half steps of a white one. */
  private final Map<String, Field> fields = new HashMap<>();

  private final Expr span;

  /** Made when something asks for them, as most studies do not. */
  private final Map<String, BridgeDraws> bridges = new HashMap<>();

  private final Routine bridging;
  private final List<Draws> streams = new ArrayList<>();

  /** For even steps, and for odd ones. */
  private final List<Routine> steps;

  /**
   * Prepares the noises.
   *
   * @param coarse whether a step takes the draws of two half steps, so that it follows the same
   *     Brownian path as the model with half the step
   */
  Noises(Build build, boolean coarse) {
    bridging = build.program().newRoutine("drawBridges");
    this.build = build;
    this.coarse = coarse;
    Model model = build.model();
    span = Algebra.multiply(coarse ? 0.5 : 1, model.timing().step());
    boolean byRows = !coarse && readsEachRowOnce(model);
    for (Source source : model.sources()) {
      boolean rowByRow = byRows && source.isNoise() && source.isLocal();
      draws.put(source.name(), Draws.of(build, source, rowByRow));
    }
    streams.addAll(draws.values());
    for (List<Source> cluster : model.correlations().clusters(model.noises())) {
      mix(cluster, span, stepMixing);
      mix(
          cluster.stream().filter(Noises::isColoured).toList(),
          Expr.number(Double.POSITIVE_INFINITY),
          startMixing);
    }
    for (Source noise : model.noises()) {
      if (isColoured(noise) || coarse) {
        fields.put(noise.name(), build.field(noise.domain(), isColoured(noise) ? 2 : 1));
        build.layout().label(field(noise.name()).buffer(), noise.name());
      }
    }
    steps =
        List.of(
            build.program().newRoutine("drawNoise"), build.program().newRoutine("drawOddNoise"));
    for (int parity = 0; parity < 2; parity++) {
      addStep(steps.get(parity), parity == 1 && !coarse);
      if (coarse) {
        addStep(steps.get(parity), true);
      }
    }
  }

  /** Whether a step is one pass over the grid, in which a cell reads no other cell's noise. */
  private static boolean readsEachRowOnce(Model model) {
    List<Expr> grid = model.space().variables();
    return !grid.isEmpty()
        && model.scheme().formula().stages() == 1
        && model.scheme().correction().isEmpty()
        && model.noises().stream()
            .filter(Source::isLocal)
            .allMatch(noise -> !isColoured(noise) && noise.domain().equals(grid))
        && model.variables().stream()
            .allMatch(
                variable ->
                    variable.domain().equals(grid)
                        && Stream.concat(Op.SPATIAL.stream(), Stream.of(Op.SUM))
                            .flatMap(op -> variable.rate().find(op).stream())
                            .noneMatch(e -> e.contains(Op.WHITE)));
  }

  /** What {@link #advance} leaves to the step, so that a plane of noise need not fill the cache. */
  List<Pass> rowPasses(Stage stage) {
    return all().stream().flatMap(source -> source.rowPasses(stage).stream()).toList();
  }

  private static boolean isColoured(Source source) {
    return source.kind() == Source.Kind.OU;
  }

  private void mix(List<Source> cluster, Expr length, Map<String, Mixing> into) {
    if (!cluster.isEmpty()) {
      Mixing mixing =
          new Mixing(build, cluster.stream().map(noise -> draws(noise.name())).toList(), length);
      cluster.forEach(noise -> into.put(noise.name(), mixing));
    }
  }

  private Collection<Draws> all() {
    return draws.values();
  }

  /** All that has to be seeded, once the program is complete. */
  List<Draws> streams() {
    return streams;
  }

  boolean anyColoured() {
    return !startMixing.isEmpty();
  }

  /** Draws the random initial data, and starts coloured noises in their stationary state. */
  void addStart(Routine routine) {
    all().forEach(source -> source.addStart(routine));
    all().stream()
        .filter(source -> source.source().kind() != Source.Kind.WHITE)
        .forEach(source -> source.addTo(routine, false));
    Stage stage = new Stage(build, routine, Inputs.NONE);
    for (Source noise : build.model().noises()) {
      if (isColoured(noise)) {
        stage.each(
            noise.domain(),
            site ->
                site.store(
                    field(noise.name()),
                    normal(startMixing, site, noise.reference())
                        .times(site.value(build.model().sdInCell(noise)))));
      }
    }
    stage.flush();
  }

  private void addStep(Routine routine, boolean second) {
    build.model().noises().forEach(noise -> draws(noise.name()).addTo(routine, second));
    Stage stage = new Stage(build, routine, Inputs.NONE);
    for (Source noise : build.model().noises()) {
      if (fields.containsKey(noise.name())) {
        stage.each(
            noise.domain(),
            site ->
                update(site, noise, normal(stepMixing, site, noise.reference()), second && coarse));
      }
    }
    stage.flush();
  }

  private void update(Site site, Source noise, Value normal, boolean secondHalf) {
    Field field = field(noise.name());
    if (!isColoured(noise)) {
      site.store(field, secondHalf ? site.load(field).plus(normal).times(Math.sqrt(0.5)) : normal);
      return;
    }
    Expr lag = Algebra.divide(span, noise.tau());
    // 1 - exp(-2x) as 2 tanh x / (1 + tanh x), which keeps its digits when x is small.
    Expr tanh = MathFunctions.TANH.of(lag);
    Expr renewed =
        MathFunctions.SQRT.of(
            Algebra.divide(Algebra.multiply(2, tanh), Algebra.add(Expr.ONE, tanh)));
    Value kick = normal.times(site.value(Algebra.multiply(build.model().sdInCell(noise), renewed)));
    Value old = site.load(secondHalf ? field.copy(Field.NEXT) : field);
    site.store(
        field.copy(Field.NEXT),
        old.fma(site.value(MathFunctions.EXP.of(Algebra.negate(lag))), kick));
  }

  /** Gets the noises of the step with this number ready. */
  void advance(Kernel kernel, Group group, long step) {
    int parity = (int) step & 1;
    if (!steps.get(parity).isEmpty()) {
      kernel.run(steps.get(parity), group, parity);
    }
    if (!bridging.isEmpty()) {
      kernel.run(bridging, group, parity);
    }
  }

  double work() {
    return (steps.get(0).work() + steps.get(1).work()) / 2 + bridging.work();
  }

  /**
   * Adds the random leaves to some inputs. White noise is read as a standard normal.
   *
   * @param fraction how far into the step coloured noise is read; null for its start
   */
  Inputs addTo(Inputs inputs, @Nullable Function<Site, Value> fraction) {
    return inputs
        .with(Op.DRAW, this::drawn)
        .with(Op.WHITE, this::white)
        .with(
            Op.COLOURED,
            (site, leaf) -> {
              Value now = site.load(field(leaf.name()), leaf);
              return fraction == null
                  ? now
                  : site.load(field(leaf.name()).copy(Field.NEXT), leaf)
                      .minus(now)
                      .fma(fraction.apply(site), now);
            });
  }

  private Value drawn(Site site, Expr leaf) {
    if (draws.containsKey(leaf.name())) {
      return draws(leaf.name()).value(site, leaf);
    }
    boolean upper = leaf.name().startsWith(Bridge.RISE);
    String noise = leaf.name().substring((upper ? Bridge.RISE : Bridge.DIP).length());
    return bridge(noise).variate(site, leaf, upper);
  }

  private BridgeDraws bridge(String name) {
    BridgeDraws bridge = bridges.get(name);
    if (bridge == null) {
      bridge = newBridge(name);
      bridges.put(name, bridge);
      followEarlier(name, bridge);
    }
    return bridge;
  }

  private void followEarlier(String name, BridgeDraws bridge) {
    Correlations correlations = build.model().correlations();
    build.model().noises().stream()
        .map(Source::name)
        .takeWhile(other -> !other.equals(name))
        .filter(other -> !correlations.between(name, other).is(0))
        .findFirst()
        .ifPresent(
            other -> {
              Draws choices =
                  bridge.follow(bridge(other), correlations.between(name, other), bridging);
              streams.add(choices);
              if (coarse) {
                choices.addTo(bridging, true);
              }
            });
  }

  private BridgeDraws newBridge(String name) {
    Source noise = draws(name).source();
    BridgeDraws bridge = new BridgeDraws(build, noise, bridging);
    streams.add(bridge.uniforms());
    if (coarse && isColoured(noise)) {
      bridge.uniforms().addTo(bridging, true);
    } else if (coarse) {
      bridge.joinHalves(
          bridging,
          site -> white(site, noise.reference()).times(Math.sqrt(2)),
          site -> normal(stepMixing, site, noise.reference()));
    }
    return bridge;
  }

  private Value white(Site site, Expr leaf) {
    return coarse ? site.load(field(leaf.name()), leaf) : normal(stepMixing, site, leaf);
  }

  private Value normal(Map<String, Mixing> mixings, Site site, Expr leaf) {
    return requireNonNull(mixings.get(leaf.name())).normal(site, draws(leaf.name()), leaf);
  }

  private Draws draws(String name) {
    return requireNonNull(draws.get(name));
  }

  private Field field(String name) {
    return requireNonNull(fields.get(name));
  }
}
