package org.manyfold.kernel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Expr;
import org.manyfold.lanes.Buffer;
import org.manyfold.lanes.Loop;
import org.manyfold.lanes.Pass;
import org.manyfold.lanes.Routine;
import org.manyfold.lanes.Subscript;
import org.manyfold.lanes.Value;
import org.manyfold.lower.Build;
import org.manyfold.lower.Field;
import org.manyfold.lower.Inputs;
import org.manyfold.lower.Site;
import org.manyfold.lower.Stage;
import org.manyfold.model.Space;
import org.manyfold.model.Variable;

/**
 * Implicit diffusion, in place, one axis after the other. With constant coefficients on a rectangle
 * that is Peaceman and Rachford's alternating-direction scheme.
 *
 * <p>A step along an axis is {@code 2 (I - r L)^-1 u - u}. The backward sweep gets u back from the
 * forward sweep's values, so the solve needs no second field.
 */
final class CrankNicolson {
  /** Variables in one loop, whose recurrences then overlap. */
  private static final int TOGETHER = 4;

  /** The solve of one variable along one axis. */
  private record Line(
      Variable variable,
      Space.Axis axis,
      Expr r,
      Buffer factors,
      Buffer forward,
      Buffer backward) {}

  private final Build build;
  private final Space space;
  private final List<Line> lines = new ArrayList<>();
  private final Set<Line> started = new HashSet<>();

  /** Variables that diffuse alike share their factors, which halves what a sweep loads. */
  private final Map<List<Object>, Buffer> factorsByMatrix = new HashMap<>();

  /**
   * Prepares the factors.
   *
   * @param share of a time step
   */
  CrankNicolson(Build build, double share) {
    this.build = build;
    space = build.model().space();
    for (int number = space.axes().size() - 1; number >= 0; number--) {
      for (Variable variable : build.model().variables()) {
        if (!variable.diffusivity().is(0)) {
          lines.add(line(variable, space.axes().get(number), share));
        }
      }
    }
  }

  private Line line(Variable variable, Space.Axis axis, double share) {
    Expr span = Algebra.multiply(share / 2, build.model().timing().step());
    Expr r =
        Algebra.divide(Algebra.multiply(variable.diffusivity(), span), Algebra.square(axis.step()));
    boolean fixed = isFixed(variable);
    Buffer factors =
        factorsByMatrix.computeIfAbsent(List.of(axis, r, fixed), unused -> factors(axis, r, fixed));
    return new Line(variable, axis, r, factors, build.layout().reals(), build.layout().reals());
  }

  private Buffer factors(Space.Axis axis, Expr r, boolean fixed) {
    int size = build.extent(axis.variable());
    int[] extents =
        IntStream.concat(
                r.free().stream().mapToInt(build::extent), IntStream.of(size, Tridiagonal.COLUMNS))
            .toArray();
    return build
        .constants()
        .table(
            List.of(r),
            point ->
                space
                    .over(r.free(), point)
                    .flatMapToDouble(
                        element ->
                            Arrays.stream(Tridiagonal.factor(space, fixed, size, element.value(r))))
                    .toArray(),
            extents);
  }

  private static boolean isFixed(Variable variable) {
    return !variable.boundary().equals(Expr.NULL);
  }

  private boolean hasSource(Variable variable) {
    return isFixed(variable) && !space.nodes();
  }

  /** Takes the first forward sweep into the loop that computes a value, where that is possible. */
  Value startSolving(Site site, Variable variable, Value value) {
    Optional<Line> first =
        lines.stream().filter(line -> line.variable().equals(variable)).findFirst();
    if (first.isEmpty()
        || hasSource(variable)
        || isPeriodic()
        || lines.size() > TOGETHER * space.axes().size()) {
      return value;
    }
    started.add(first.get());
    return forward(site, first.get(), value);
  }

  private boolean isPeriodic() {
    return space.boundary() == Space.Boundary.PERIODIC;
  }

  void addTo(Routine routine, States states) {
    addTo(routine, states, lines, true);
  }

  /** The solve along one axis alone, of differences of states: they are 0 on a fixed boundary. */
  void addUnforced(Routine routine, States states, Space.Axis axis, List<Variable> variables) {
    addTo(
        routine,
        states,
        lines.stream()
            .filter(line -> line.axis().equals(axis) && variables.contains(line.variable()))
            .toList(),
        false);
  }

  private void addTo(Routine routine, States states, List<Line> chosen, boolean forced) {
    Map<List<Expr>, List<Line>> byLoops = new LinkedHashMap<>();
    for (Line line : chosen) {
      List<Expr> order = new ArrayList<>(line.variable().domain());
      order.remove(line.axis().variable());
      order.add(line.axis().variable());
      byLoops.computeIfAbsent(order, unused -> new ArrayList<>()).add(line);
    }
    byLoops.forEach(
        (order, all) -> {
          for (int start = 0; start < all.size(); start += TOGETHER) {
            addSolve(
                routine,
                states,
                order,
                all.subList(start, Math.min(all.size(), start + TOGETHER)),
                forced);
          }
        });
  }

  private void addSolve(
      Routine routine, States states, List<Expr> order, List<Line> together, boolean forced) {
    List<Loop> loops = build.loops(order);
    Loop along = loops.get(loops.size() - 1);
    Stage stage = new Stage(build, routine, Inputs.NONE);
    List<Pass> passes = new ArrayList<>();
    BiConsumer<Loop, BiConsumer<Site, Line>> sweep =
        (inner, body) -> {
          Pass pass =
              new Pass(
                  Stream.concat(loops.stream().limit(loops.size() - 1L), Stream.of(inner))
                      .toList());
          together.forEach(line -> body.accept(stage.site(pass, order), line));
          passes.add(pass);
        };
    Loop once = new Loop(along.variable(), 1, false);
    BiConsumer<Site, Line> sources =
        forced
            ? (site, line) -> addSources(site, line, states.of(line.variable()))
            : (site, line) -> {};
    sweep.accept(once, sources);
    sweep.accept(
        along,
        (site, line) -> {
          if (!started.contains(line)) {
            site.store(
                states.of(line.variable()),
                forward(site, line, site.load(states.of(line.variable()))));
          }
        });
    sweep.accept(
        along.reversed(), (site, line) -> backward(site, line, states.of(line.variable())));
    if (isPeriodic()) {
      sweep.accept(along, (site, line) -> wrap(site, line, states.of(line.variable())));
    }
    sweep.accept(once, sources);
    routine.addRowByRow(passes);
  }

  private Value factor(Site site, Line line, int column) {
    List<Subscript> position = new ArrayList<>(site.subscripts(line.r().free()));
    position.addAll(site.subscripts(List.of(line.axis().variable())));
    position.add(Subscript.at(column));
    return site.pass().load(line.factors().at(position));
  }

  /** The first factor of a row is zero, so what the row before left in the carry does not count. */
  private Value forward(Site site, Line line, Value value) {
    Value swept = site.load(line.forward()).fma(factor(site, line, Tridiagonal.FORWARD), value);
    site.store(line.forward(), swept);
    return swept;
  }

  private void backward(Site site, Line line, Field field) {
    Expr axis = line.axis().variable();
    Value here = site.load(field);
    Value before = site.with(axis, site.subscripts(List.of(axis)).get(0).plus(-1)).load(field);
    Value twice =
        site.load(line.backward())
            .fma(
                factor(site, line, Tridiagonal.BACKWARD),
                here.times(factor(site, line, Tridiagonal.PIVOT)));
    site.store(line.backward(), twice);
    site.store(field, before.fma(factor(site, line, Tridiagonal.FORWARD), twice.minus(here)));
  }

  private void wrap(Site site, Line line, Field field) {
    Value lastPivot = factor(end(site, line, true), line, Tridiagonal.PIVOT);
    Value ends = site.load(line.forward()).fma(lastPivot, site.load(line.backward()));
    site.store(field, ends.fma(factor(site, line, Tridiagonal.WRAP), site.load(field)));
  }

  /** What a fixed boundary feeds into the outermost cells in half a step. */
  private void addSources(Site site, Line line, Field field) {
    if (hasSource(line.variable())) {
      for (boolean upper : new boolean[] {false, true}) {
        Expr source =
            Algebra.multiply(
                Algebra.multiply(2, line.r()),
                space.onBoundary(line.variable().boundary(), line.axis(), upper));
        Site end = end(site, line, upper);
        end.store(field, end.load(field).plus(site.value(source)));
      }
    }
  }

  private Site end(Site site, Line line, boolean upper) {
    Expr axis = line.axis().variable();
    return site.with(axis, Subscript.at(upper ? build.extent(axis) - 1 : 0));
  }
}
